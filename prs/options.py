"""The one table of options. Flags, help, docs/solving.md and the random tests all follow from it."""

from typing import Any, NamedTuple

from prs.native import Struct

TABLE: dict[str, "Option"] = {}


class Option:
    def __init__(self, default: int, least: int, most: int, help: str) -> None:
        self.default = default
        self.least = least
        self.most = most
        self.help = help

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        self.flag = "--" + name.replace("_", "-")
        TABLE[name] = self

    @property
    def is_switch(self) -> bool:
        return isinstance(self.default, bool)

    @property
    def default_text(self) -> str:
        return ("off", "on")[self.default] if self.is_switch else str(self.default)

    @property
    def manual_line(self) -> str:
        values = f"`--no-{self.flag[2:]}`" if self.is_switch else f"{self.least} to {self.most}"
        return f"| `{self.flag}` | {self.default_text} | {values} | {self.help} |"

    def checked(self, value: int) -> int:
        if not isinstance(value, int) or not self.least <= value <= self.most:
            raise ValueError(f"{self.name} must be a whole number from {self.least} to {self.most}")
        return value


def switch(default: bool, help: str) -> Any:
    return Option(default, 0, 1, help)


def number(default: int, least: int, most: int, help: str) -> Any:
    return Option(default, least, most, help)


class Preset(NamedTuple):
    """It names the options that its paper has. Every other switch is off, whenever it was added."""

    strategy: str  # "module:function" in prs/solve/presets; it takes the incumbent, and yields as strategies do
    options: dict[str, int]  # a user may change these, and no other but the seed


PRESETS = {
    "prs": Preset("relsat:search", {"probe": True, "keep_probed": True, "combine": 2, "relevance": 1}),
    "relsat": Preset("relsat:search", {"relevance": 0}),
    "opbdp": Preset("opbdp:search_by_weights", {}),
    "opbdp-of": Preset("opbdp:search_by_objective", {}),
    "dplh": Preset("dplh:search_by_weights", {}),
    "dplh-seq": Preset("dplh:search_in_sequence", {}),
    "branch-and-cut": Preset("branch_and_cut:search", {"cuts": True}),
    "benders": Preset("benders:search", {}),
}


def values_under(name: str, switches: list[str], chosen: dict[str, int]) -> dict[str, int]:
    """The values that differ from the defaults, given those that the user chose."""
    if name not in PRESETS:
        raise ValueError(f"the preset must be one of {', '.join(PRESETS)}")
    row = PRESETS[name].options
    if unused := chosen.keys() - row.keys() - {"seed"}:
        raise ValueError(f"the preset {name} has no use for {min(unused)}; it takes {', '.join(['seed', *row])}")
    return {**dict.fromkeys(switches, False), "combine": 0, **row, **chosen}


class Options(Struct):
    seed: int = number(0, 0, 2**32 - 1, "seed of every random choice")

    strengthen: bool = switch(True, "strengthen constraints before and during search")
    cliques: bool = switch(True, "recover at-most-one constraints")
    at_most_k: bool = switch(True, "recover at-most-k constraints from sets of clauses")
    pigeonholes: bool = switch(True, "add at-most-one constraints for which many clauses compete")
    probe: bool = switch(True, "strengthen constraints by probing")
    keep_probed: bool = switch(False, "keep all that probing finds, not only what shortens or subsumes constraints")
    equivalences: bool = switch(True, "replace literals by equivalent ones")
    dominance: bool = switch(True, "fix literals that no best solution needs")
    parity: bool = switch(True, "recover XORs, and add the units and equivalences that their sums give")
    eliminate: bool = switch(True, "replace a variable's clauses by their resolvents, where those are few")
    presolve: bool = switch(True, "go on with a smaller problem, once a short search has failed")
    components: bool = switch(True, "solve independent parts of a presolved problem one at a time")
    symmetry: bool = switch(True, "find symmetries once a short search has failed, and break them")
    symmetry_delay: int = number(20, 0, 10**9, "work before symmetries are looked for, in first turns")

    combine: int = number(1, 0, 2, "learn by linear combination: 0 never, 1 as often as it pays, 2 always")
    weaken_learned: bool = switch(True, "drop from a linear combination what is neither false nor forced")
    degree_bits: int = number(30, 2, 30, "bits that a learned degree may reach before it is divided down")
    vivify: bool = switch(True, "shorten good learned clauses by propagation")
    relevance: int = number(3, 0, 10**9, "idle learned constraints more irrelevant than this are deleted")
    reduce_interval: int = number(300, 1, 10**9, "conflicts between deletions, at first")
    restart_interval: int = number(2, 1, 10**9, "least conflicts between restarts")
    mode_interval: int = number(1000, 1, 10**9, "conflicts before search first turns from focused to stable")

    cores: bool = switch(True, "raise the bound by core-guided search")
    lp: bool = switch(True, "search with a linear relaxation")
    cuts: bool = switch(True, "tighten the relaxation by cuts")
    dense_lp: bool = switch(True, "solve the relaxation's nodes by compiled code, not by HiGHS")
    lattice: bool = switch(True, "branch on a reduced lattice basis, for a few equalities or integers")
    knapsack: bool = switch(True, "use dynamic programming on knapsacks and on narrow problems")
    construct: bool = switch(True, "look for solutions by deciding the variables in a fixed order")
    local_search: bool = switch(True, "look for solutions and phases by local search")
    neighbourhoods: bool = switch(True, "search near the best solution")
    first_turn: int = number(1_000_000, 1, 10**12, "work that a strategy gets in one turn, at first")

    preset: int  # 0, or a place in the table of presets, counted from 1; it is chosen by name

    def __init__(self, **values: Any) -> None:
        preset = values.pop("preset", None)
        if unknown := values.keys() - TABLE.keys():
            raise TypeError(f"unknown option: {min(unknown)}")
        if preset is not None:
            values = values_under(preset, [name for name, option in TABLE.items() if option.is_switch], values)
        super().__init__(**{name: option.checked(values.get(name, option.default)) for name, option in TABLE.items()})
        if preset is not None:
            self.preset = 1 + list(PRESETS).index(preset)

    def changed(self, **changes: int) -> "Options":
        """A copy, without any preset."""
        return Options(**{name: getattr(self, name) for name in TABLE} | changes)
