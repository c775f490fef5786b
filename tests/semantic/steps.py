"""Single steps, cut loose from any proof."""

from dataclasses import dataclass, field

from .terms import Term, Terms, show
from .vocabulary import Vocabulary


@dataclass(frozen=True)
class Step:
    """A use of a rule, which may or may not check. It leaves the conclusion to the checker."""

    rule: str
    premises: Terms
    arguments: Terms
    origin: str = field(compare=False)  # "real", "damaged" or "random"

    def commands(self, name: str, conclusion: Term | None = None) -> list[str]:
        labels = [f"{name}.{index}" for index in range(len(self.premises))]
        assumptions = [f"(assume {h} {show(p)})" for h, p in zip(labels, self.premises, strict=True)]
        parts = [
            f"step {name}",
            show(conclusion) if conclusion else "",
            f":rule {self.rule}",
            f":premises ({' '.join(labels)})" if labels else "",
            f":args {show(self.arguments)}" if self.arguments else "",
        ]
        return [*assumptions, f"({' '.join(filter(None, parts))})"]


@dataclass(frozen=True)
class Instance:
    """A step that the checker accepts, and what it concludes."""

    step: Step
    conclusion: Term

    def proof(self, vocabulary: Vocabulary) -> str:
        needed = vocabulary.declarations((self.step.premises, self.step.arguments, self.conclusion))
        return "\n".join([*map(show, needed), *self.step.commands("s", self.conclusion)])
