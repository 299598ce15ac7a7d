"""A kind of application is one subclass of `ApplicationKind` and one call to `register_applications`.

The pages, the API, the queues, the audit log and the contract document then work for it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from contracts.core import clock
from contracts.core.fields import choices_of
from contracts.core.models import User
from contracts.register.models import Contract, Party, ReceivingTerms, SupplyTerms
from contracts.register.queries import business_days
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase

if TYPE_CHECKING:
    from contracts.applications.forms import ApplicationForm
    from contracts.applications.models import Application

USUAL_ANSWER_TIME = 14 * DAY


class Family(Enum):
    """The heading under which an applicant finds a kind."""

    CONTRACT = phrase("applications.family.contract", "New contracts")
    POINT = phrase("applications.family.point", "Adding and switching points")
    CHANGE = phrase("applications.family.change", "Changes and terminations")
    STUDY = phrase("applications.family.study", "Connection studies")
    SPECIAL = phrase("applications.family.special", "Special measures")
    OPERATOR = phrase("applications.family.operator", "Acts of the operator")
    """Only staff draft these, and the party sees one once it is approved."""


class Problem(NamedTuple):
    """Why an application cannot be accepted. The message cites the article, and shows beside the field."""

    message: Message
    field: str = ""


class Check(NamedTuple):
    """What a reviewer must confirm because no stored fact shows it."""

    code: str
    label: Message


class Difference(NamedTuple):
    """A row of the before-and-after view. Values may be text, lazy text, messages, dates or numbers."""

    label: object
    before: object
    after: object


class TermsChange(NamedTuple):
    """What approval would do to a point from `day` on. `after` is unsaved, and so is its point if that is new."""

    day: date
    before: SupplyTerms | ReceivingTerms | None
    """None for a point that is new to the contract."""
    after: SupplyTerms | ReceivingTerms | None
    """None when the point leaves it."""


class Cost(NamedTuple):
    """Money that the applicant should know of before submitting."""

    label: Message
    amount: int | None
    """Yen with tax. None if it cannot be worked out, and then `note` says why."""
    lines: Sequence[Any] = ()
    """Its working, as `settlement.rules.working.Line`s."""
    note: Message | None = None


@dataclass
class Case:
    """An application whose form is valid. Before its first save, `application` has no ID."""

    application: "Application"
    values: dict[str, Any]
    """The form's cleaned data. A field that was not asked is absent."""
    answer: dict[str, Any] = field(default_factory=dict)
    """The cleaned data of the reviewer's form, once there is any."""
    by: User | None = None
    """Who is acting, in `on_submit`, `apply` and the hooks that follow them."""

    @property
    def kind(self) -> "ApplicationKind":
        return self.application.rules

    @property
    def party(self) -> Party:
        return self.application.party

    @property
    def contract(self) -> Contract:
        return self.values["contract"]

    @property
    def received_date(self) -> date:
        """The day of submission, or today for what has not been submitted."""
        return self.application.received_date or clock.today()

    @cached_property
    def day(self) -> date:
        """The day on which it takes effect."""
        return self.kind.effective_date(self)

    @cached_property
    def changes(self) -> list[TermsChange]:
        """Worked out once, so it still shows the register as it was when a hook runs after approval."""
        return list(self.kind.changes(self))


class ApplicationKind(ABC):
    """Fields named `contract`, `point_number` and `start_date` (or `date_field`) show in lists and searches."""

    code: ClassVar[str]
    label: ClassVar[Message]
    """A `phrase`, because notices store it."""
    description: ClassVar[Message]
    article: ClassVar[str]
    family: ClassVar[Family]
    form: ClassVar["type[ApplicationForm]"]
    answer_form: ClassVar["type[ApplicationForm] | None"] = None
    """What the reviewer fills in, such as a study's result or a BG code."""
    date_field: ClassVar[str] = "start_date"
    document_title: ClassVar[Message] = phrase("applications.document.contract", "Contract document")
    """The title of the PDF that approval produces."""
    takes_files: ClassVar[bool] = False
    """Whether many can be applied for in one file."""

    def effective_date(self, case: Case) -> date:
        """The day agreed in review (約款11), or else the one asked for."""
        return case.answer.get("agreed_date") or case.values.get(self.date_field) or case.received_date

    def problems(self, case: Case) -> Iterable[Problem]:
        """Asked at submission, and again at approval against the register as it then stands."""
        return ()

    def blockers(self, case: Case) -> Iterable[Message]:
        """What approval still waits for, though the application may be submitted."""
        return ()

    def checklist(self, case: Case) -> Iterable[Check]:
        return ()

    def deadline(self, case: Case) -> date:
        """When the answer is due. Where the tariff sets no time: two weeks, or the effective day if that is sooner."""
        usual = business_days().add(case.received_date + USUAL_ANSWER_TIME - DAY, 1)
        return min(usual, max(case.day, case.received_date)) if case.values.get(self.date_field) else usual

    def changes(self, case: Case) -> Iterable[TermsChange]:
        """The points' terms before and after. It is asked only once `problems` finds none."""
        return ()

    def comparison(self, case: Case) -> Iterable[Difference]:
        """Rows of the before-and-after view beyond those that `changes` gives."""
        return ()

    def partner(self, case: Case) -> "Application | None":
        """Another party's application that is approved in the same transaction, or not at all."""
        return None

    def on_submit(self, case: Case) -> None:  # noqa: B027
        """Runs at each submission, so also when a returned application comes back."""

    @abstractmethod
    def apply(self, case: Case) -> Contract | None:
        """Take effect, in the approving transaction. Return the contract if this made one. May raise `Refused`."""


KINDS: dict[str, ApplicationKind] = {}


def register_applications(*kinds: ApplicationKind) -> None:
    KINDS.update({kind.code: kind for kind in kinds})


def kind_choices() -> list[tuple[str, Any]]:
    return choices_of({code: kind.label for code, kind in KINDS.items()})
