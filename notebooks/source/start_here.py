"""The checks of the lesson "Start here"."""

from nigar_teach.exercises import ChoiceExercise, FunctionExercise, Mistake

EXERCISES = {
    "next-value": FunctionExercise(
        title="One step of the model",
        moral="Simulating the model is this one line, repeated.",
        hints=[
            "Equation (@eq:model) has two terms. Which argument is $Y_{t-1}$, and which is the "
            "shock?",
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
        ],
    ),
    "what-never-happens": ChoiceExercise(
        title="What never happens",
        moral="This is EM's one guarantee, and you will prove it in lesson @lesson:idea_of_em.",
        hints=["Drag the Iteration slider slowly, and watch the log-likelihood in the readout."],
        correct="c",
        mistakes=[
            Mistake("dips", "a", "Many algorithms do dip. Try to catch this one at it."),
            Mistake(
                "fixed gain", "b", "Compare the gain of the first step with that of the tenth."
            ),
        ],
    ),
}
