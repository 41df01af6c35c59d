; Ferries carry one car at a time between ports. A closed port can be opened from the harbour office.
(define (domain ferry)
  (:requirements :strips :typing :equality :negative-preconditions)
  (:types port vehicle - object
          ferry car - vehicle)
  (:constants office - port)
  (:predicates (at ?v - vehicle ?p - port)
               (aboard ?c - car ?f - ferry)
               (full ?f - ferry)
               (closed ?p - port))

  (:action sail
    :parameters (?f - ferry ?from ?to - port)
    :precondition (and (at ?f ?from) (not (= ?from ?to)) (not (closed ?to)))
    :effect (and (at ?f ?to) (not (at ?f ?from))))

  (:action open
    :parameters (?f - ferry ?p - port)
    :precondition (and (at ?f office) (closed ?p))
    :effect (not (closed ?p)))

  (:action board
    :parameters (?c - car ?f - ferry ?p - port)
    :precondition (and (at ?c ?p) (at ?f ?p) (not (full ?f)))
    :effect (and (aboard ?c ?f) (full ?f) (not (at ?c ?p))))

  (:action land
    :parameters (?c - car ?f - ferry ?p - port)
    :precondition (and (aboard ?c ?f) (at ?f ?p))
    :effect (and (at ?c ?p) (not (aboard ?c ?f)) (not (full ?f)))))
