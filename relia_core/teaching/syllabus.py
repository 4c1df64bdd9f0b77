"""Six topics with links to their pages, for programs that import them. The course itself is in data/course."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Stop:
    """One topic of the syllabus.

    Attributes:
        title: The name of the topic.
        question: The question that it answers.
        links: Addresses in the dashboard, by their labels: something to explore, to work through and to
            practise. Each names its content, since an address with no settings resumes the page's last ones.
    """

    title: str
    question: str
    links: dict[str, str]


SYLLABUS = (
    Stop(
        "The reliability functions",
        "What is a hazard rate, and how does it set the reliability?",
        {
            "Explore": "/explorer?family=weibull",
            "Experiment": "/lab?experiment=hazard",
            "Example": "/examples?example=E",
            "Practise": "/practice?topics=hazard",
        },
    ),
    Stop(
        "The exponential distribution",
        "How many units reach their mean time to failure (MTTF)?",
        {
            "Explore": "/explorer?family=exponential",
            "Experiment": "/lab?experiment=scaling",
            "Example": "/examples?example=H",
            "Practise": "/practice?topics=exponential,guaranteed",
        },
    ),
    Stop(
        "The memoryless property",
        "Is a used part as good as a new one?",
        {
            "Explore": "/memoryless?item=fuse",
            "Experiment": "/lab?experiment=gaps",
            "Example": "/examples?example=J",
            "Practise": "/practice?topics=used",
        },
    ),
    Stop(
        "The bathtub curve",
        "Can a chip really last 38,000 years?",
        {
            "Explore": "/explorer?family=bathtub",
            "Experiment": "/lab?experiment=mttf",
            "Example": "/examples?example=I",
            "Practise": "/practice?kinds=fleet,rising",
        },
    ),
    Stop(
        "Fitting censored data",
        "What do the units that have not failed tell you?",
        {
            "Explore": "/fit?example=leukaemia_remission",
            "Experiment": "/lab?experiment=suspensions",
            "Example": "/examples?example=B",
            "Practise": "/practice?topics=estimation",
        },
    ),
    Stop(
        "Systems",
        "Which block should you improve first?",
        {
            "Explore": "/system?example=series_parallel",
            "Experiment": "/lab?experiment=minimum",
            "Example": "/examples?example=G",
            "Practise": "/practice?topics=systems",
        },
    ),
)
