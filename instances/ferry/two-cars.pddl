(define (problem two-cars)
  (:domain ferry)
  (:objects north island - port
            gull tern - ferry
            red blue - car)
  (:init (at gull office) (at tern north)
         (at red north) (at blue north)
         (closed island))
  (:goal (and (at red island) (at blue island))))
