"""The bodies that the first release had here. Each now stands beside its routes."""

from demoweb.api.common import LanguageCode, Message
from demoweb.api.datasets import AnswerOut, DatasetOut, QuestionOut, UnusableDataset
from demoweb.api.runs import Input, Label, ResultTable, RunIn, RunOut

__all__ = [
    "AnswerOut",
    "DatasetOut",
    "Input",
    "Label",
    "LanguageCode",
    "Message",
    "QuestionOut",
    "ResultTable",
    "RunIn",
    "RunOut",
    "UnusableDataset",
]
