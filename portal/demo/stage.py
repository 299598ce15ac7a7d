"""What the parts of the demo share: its calendar, its people, and builders for made-up facts."""

import secrets
import zlib
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from django.contrib.auth.models import Group
from numpy.typing import NDArray

from contracts.core import changes
from contracts.core.models import User
from contracts.core.roles import Role
from contracts.imports.models import LoadedFile
from contracts.register.models import Contract, District, Member, Party, Point, SupplyTerms
from contracts.register.services import save_terms
from contracts.terms.calendar import JAPAN, SLOTS, add_months, days_between, is_bank_day, month_of, months_between
from settlement.metering.models import MonthlyValue
from settlement.metering.services import store_readings
from settlement.rules.usage import MICRO

HOURS = (np.arange(SLOTS) + 0.5) / 2


class SignIn(NamedTuple):
    who: str
    username: str
    password: str


@dataclass
class Demo:
    today: date
    sign_ins: list[SignIn] = field(default_factory=list)
    staff: dict[str, User] = field(default_factory=dict)
    """By role."""
    retailer: Party = field(init=False)
    """The main retailer, with a contract of `start_date` and a member who can sign in."""

    @cached_property
    def months(self) -> list[date]:
        """The twelve months that are settled. The last is this one."""
        return months_between(add_months(self.today, -11), self.today)

    @cached_property
    def start_date(self) -> date:
        """When supply begins: the first day of the month before the first that is settled."""
        return add_months(month_of(self.today), -12)

    def at(self, day: date, hour: int = 10) -> datetime:
        return datetime.combine(day, time(hour), JAPAN)

    def user(self, username: str, who: str, **fields: Any) -> User:
        """Someone whose random password is printed."""
        password = secrets.token_urlsafe(9)
        self.sign_ins.append(SignIn(who, username, password))
        return User.objects.create_user(username, password=password, **fields)

    def add_staff(self, role: Role) -> None:
        self.staff[role] = self.user(role.value, str(role.label), is_staff=True)
        self.staff[role].groups.add(Group.objects.get_or_create(name=role.value)[0])

    def member(self, party: Party, username: str | None = None) -> User:
        """A party's administrator. Only one who is given a username can sign in: each password costs a hash."""
        if username:
            user = self.user(username, party.name, email=f"{username}@example.com")
        elif existing := party.members.first():
            return existing.user
        else:
            user = User.objects.create_user(f"member-{party.code}")
        Member.objects.create(user=user, party=party, access=Member.Access.ADMINISTRATOR)
        return user

    def party(self, code: str, name: str, kana_name: str = "") -> Party:
        from stdnum.jp import cn

        digits = f"9999999{zlib.crc32(code.encode()) % 10**5:05}"
        return Party.objects.create(
            code=code,
            name=name,
            kana_name=kana_name,
            address=f"東京都架空区見本町{int(digits) % 9 + 1}丁目1番1号",
            registration_number=f"T{cn.calc_check_digit(digits)}{digits}",
        )

    def district(self, day_of_month: int = 1) -> District:
        """The districts are metered on the 1st, the 5th and the 8th."""
        return District.objects.get(code=f"{day_of_month:02}")

    def point(self, serial: int, kind: str = Point.Kind.SUPPLY) -> Point:
        """Serials under 1,000 are the register's own; other parts take a thousand each."""
        return Point.objects.get_or_create(number=f"0399{serial:018}", kind=kind)[0]

    def supply(self, serial: int, contract: Contract, name: str, service: str, method: str, **terms: Any) -> Point:
        point = self.point(serial)
        usual = {"start_date": self.start_date, "district": self.district(), "address": f"東京都架空市{serial}番地"}
        stated = {key: Decimal(value) if isinstance(value, int) else value for key, value in terms.items()}
        names = {"customer_name": name, "service": service, "method": method}
        save_terms(SupplyTerms(point=point, contract=contract, **names, **{**usual, **stated}))
        return point

    def shape(self, kind: str, first: date, end: date, *, seed: int) -> NDArray[np.float64]:
        """Plausible load by day and slot, peaking near 1: `home`, `office`, `night`, `steady` or `solar`."""
        days = days_between(first, end)
        year = np.array([day.timetuple().tm_yday for day in days])[:, None] / 365 * 2 * np.pi
        working = np.array([is_bank_day(day) for day in days])[:, None]
        noise = np.random.default_rng(seed)

        def hump(hour: float, width: float) -> NDArray[np.float64]:
            return np.exp(-(((HOURS - hour) / width) ** 2))

        if kind == "solar":
            return np.clip(hump(12, 3.5) - 0.08, 0, 1) * noise.uniform(0.25, 1, (len(days), 1))
        daily = {
            "home": 0.2 + 0.35 * hump(7.5, 1.5) + 0.7 * hump(19.5, 2.5) + 0.2 * hump(13, 3) * ~working,
            "office": 0.25 + 0.7 * np.minimum(1, 1.6 * hump(13.5, 4.5)) * np.where(working, 1, 0.2),
            "night": 0.95 - 0.45 * np.minimum(1, 2 * hump(15, 6)) * np.ones_like(year),
            "steady": 0.85 + 0.05 * hump(14, 5) * working,
        }[kind]
        season = 0.84 + 0.12 * np.cos(2 * (year - 0.55))
        return np.asarray(daily * season * noise.normal(1, 0.04, (len(days), SLOTS)))

    def read(self, point: Point, kwh: NDArray[np.float64], first: date) -> None:
        """Store half-hours by day and slot, to 0.01 kWh."""
        store_readings(
            LoadedFile.objects.create(name=f"架空の30分値_{point.number[-4:]}.csv", kind="readings", rows=len(kwh)),
            point_ids=np.full(len(kwh), point.pk),
            ordinals=first.toordinal() + np.arange(len(kwh)),
            values=np.rint(kwh * 100).astype(np.int64) * (MICRO // 100),
        )
        changes.record([point.number], first)

    def meter(
        self, point: Point, kind: str, peak_kw: float, first: date | None = None, end: date | None = None
    ) -> None:
        """Give a point readings of a `shape`, from the start of supply to yesterday unless told otherwise."""
        first = first or self.start_date
        self.read(point, self.shape(kind, first, end or self.today, seed=point.pk) * peak_kw / 2, first)

    def record_power_factor(self, point: Point, peak_kw: float) -> None:
        """Active and reactive energy for every period of a point that is metered on the 1st."""
        active = int(peak_kw * 280)
        MonthlyValue.objects.bulk_create(
            MonthlyValue(
                point=point,
                metering_date=month,
                active_kwh=Decimal(active),
                reactive_kvarh=Decimal(active * (10 + (point.pk * 7 + month.month * 3) % 25) // 100),
            )
            for month in months_between(self.start_date, self.months[-2])
        )
