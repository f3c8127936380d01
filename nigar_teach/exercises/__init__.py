"""Check answers to the lessons' exercises, and define exercises of your own."""

from nigar_teach.exercises.base import Mistake
from nigar_teach.exercises.constructions import ConstructionExercise, as_numbers
from nigar_teach.exercises.course import check, hint, recall, solution, use_course
from nigar_teach.exercises.formulas import FormulaExercise
from nigar_teach.exercises.functions import FunctionExercise
from nigar_teach.exercises.questions import ChoiceExercise, NumberExercise
from nigar_teach.exercises.samplers import SamplerExercise
from nigar_teach.exercises.verdicts import Verdict, WrongAnswer, report, wrong

__all__ = [
    "ChoiceExercise",
    "ConstructionExercise",
    "FormulaExercise",
    "FunctionExercise",
    "Mistake",
    "NumberExercise",
    "SamplerExercise",
    "Verdict",
    "WrongAnswer",
    "as_numbers",
    "check",
    "hint",
    "recall",
    "report",
    "solution",
    "use_course",
    "wrong",
]
