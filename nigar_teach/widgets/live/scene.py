"""A row of panels, and the scene that they make: plain data, which JSON can hold."""

from typing import Any

from nigar_teach.widgets.live.panel import Panel
from nigar_teach.widgets.live.sizes import Size

Scene = dict[str, Any]


class Canvas:
    """Ask for `panels`, draw on them, then take the `scene` to a painter."""

    def __init__(self, size: Size) -> None:
        self.size = size
        self.row: list[Panel] = []
        self._shares: tuple[float, ...] = ()

    def panels(self, *shares: float, spare: int | None = None) -> list[Panel]:
        """Panels side by side, with widths in these proportions.

        A narrow screen stacks them, and a slide leaves out the one whose index is `spare`.
        """
        if shares != self._shares:
            self.row, self._shares = [Panel() for _ in shares], shares
        for index, panel in enumerate(self.row):
            panel.spare = index == spare
        return self.row

    def scene(self) -> Scene:
        panels = [panel.scene(share) for panel, share in zip(self.row, self._shares, strict=True)]
        return {"format": 1, "height": self.size.height, "zoom": self.size.zoom, "panels": panels}
