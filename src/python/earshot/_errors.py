"""The package's exception and its warning."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """An error or a warning about a scene."""

    severity: str
    """Either "error" or "warning"."""
    path: str
    """The key that it is about, such as "sources[2].position". Empty if it is about the whole scene."""
    message: str
    """The cause, then the likely fix."""
    line: int = 0
    """The line in the scene's file, from 1. It is 0 if there is no such place, as in a dict."""
    column: int = 0
    """The column in that line, from 1."""


class Error(Exception):
    """Any failure, with the message that the `earshot` command would print."""

    findings: list[Finding]
    """All errors and warnings of a faulty scene. Empty for any other failure."""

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
    """Raises a SceneWarning for each line. Only public functions call this, and the warning points to their caller."""
    for line in filter(None, lines.split("\n")):
        warnings.warn(line, SceneWarning, stacklevel=3)
