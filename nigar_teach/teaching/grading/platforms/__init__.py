"""What is known of each learning platform: its rosters, its downloads and its imports."""

from nigar_teach.teaching.grading.platforms.base import Platform
from nigar_teach.teaching.grading.platforms.blackboard import Blackboard
from nigar_teach.teaching.grading.platforms.brightspace import Brightspace
from nigar_teach.teaching.grading.platforms.canvas import Canvas
from nigar_teach.teaching.grading.platforms.gradescope import Gradescope
from nigar_teach.teaching.grading.platforms.moodle import MoodleGradebook, MoodleWorksheet

# Canvas's file names are the least distinctive, so it comes last.
_ALL = (MoodleWorksheet(), Brightspace(), Blackboard(), MoodleGradebook(), Gradescope(), Canvas())
PLATFORMS: dict[str, Platform] = {platform.key: platform for platform in _ALL}


def platform(key: str) -> Platform:
    """The platform with this key; for a plain class list, one that knows nothing."""
    return PLATFORMS.get(key, Platform())
