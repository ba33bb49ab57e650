"""The package's exception and its warning."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """An error or a warning about a scene.

    Attributes:
        severity: Either "error" or "warning".
        path: The key that it is about, such as "sources[2].position". Empty if it is about the whole scene.
        message: The cause, then the likely fix.
        line: The line in the scene's file, from 1. It is 0 if there is no such place, as in a dict.
        column: The column in that line, from 1.
    """

    severity: str
    path: str
    message: str
    line: int = 0
    column: int = 0


class Error(Exception):
    """Any failure, with the message that the `earshot` command would print.

    Attributes:
        findings: All errors and warnings of a faulty scene. Empty for any other failure.
    """

    findings: list[Finding]

    def __init__(self, message: str, findings: Iterable[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = list(findings)

    @property
    def path(self) -> str:
        """The key of the scene's first error, such as "sources[2].position". Empty if there is none."""
        return next((finding.path for finding in self.findings if finding.severity == "error"), "")


class SceneWarning(UserWarning):
    """Something in a scene that can be rendered, but is probably a mistake."""


def warn(lines: str) -> None:
    """Raises a SceneWarning for each distinct line. Only public functions call this, and it points to their caller."""
    for line in dict.fromkeys(filter(None, lines.split("\n"))):
        warnings.warn(line, SceneWarning, stacklevel=3)
