"""The checks of the lesson "Start here"."""

from nigar_teach.exercises import ChoiceExercise, FunctionExercise, Mistake

EXERCISES = {}

EXERCISES["next-value"] = FunctionExercise(
    moral="Simulating the model is this one line, repeated.",
    hints=[
        "Equation (@eq:model) has two terms. Which argument is $Y_{t-1}$, and which is the shock?",
        "Multiply `yesterday` by `rho`, then add the shock. Keep the word `return`.",
    ],
    reference=lambda rho, yesterday, shock: rho * yesterday + shock,
    cases=[
        {"rho": 0.5, "yesterday": 10.0, "shock": 2.0},
        {"rho": -0.9, "yesterday": 3.0, "shock": -0.4},
    ],
    mistakes=[
        Mistake(
            "no rho",
            lambda rho, yesterday, shock: yesterday + shock,
            "All of yesterday's value carries over in your version. Where does rho come in?",
        ),
        Mistake(
            "shock scaled",
            lambda rho, yesterday, shock: rho * (yesterday + shock),
            "You multiply the shock by rho too. Today's shock arrives at full strength.",
        ),
        Mistake(
            "rho on the shock",
            lambda rho, yesterday, shock: yesterday + rho * shock,
            "You shrink the shock, and keep all of yesterday's value. It is the past that fades.",
        ),
        Mistake(
            "no shock",
            lambda rho, yesterday, shock: rho * yesterday,
            "That is only the part that carries over from yesterday. Something new happens today.",
        ),
        Mistake(
            "weighted average",
            lambda rho, yesterday, shock: rho * yesterday + (1 - rho) * shock,
            "You take a weighted average of yesterday and the shock. The two weights need not add "
            "up to one: the shock arrives at full strength.",
        ),
        Mistake(
            "growth rate",
            lambda rho, yesterday, shock: yesterday + rho * yesterday + shock,
            "You add the model's two terms to yesterday's value. They make today's value itself, "
            "not the change since yesterday.",
        ),
        Mistake(
            "share lost",
            lambda rho, yesterday, shock: (1 - rho) * yesterday + shock,
            "You treat rho as the share that is lost overnight. It is the share that remains.",
        ),
    ],
)

EXERCISES["what-never-happens"] = ChoiceExercise(
    moral="This is EM's one guarantee, and it can be proved.",
    hints=["Drag the Iteration slider slowly, and watch the log-likelihood in the readout."],
    correct="c",
    mistakes=[
        Mistake("dips", "a", "Many algorithms do dip. Try to catch this one at it."),
        Mistake("fixed gain", "b", "Compare the gain of the first step with that of the tenth."),
    ],
)
