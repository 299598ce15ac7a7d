from settlement.special.models.disasters import Disaster, Relief
from settlement.special.models.meters import Estimate, Meter, MeterDay, RegisterReading
from settlement.special.models.power import (
    Backup,
    BackupUse,
    CurtailmentHours,
    PeakShiftEnding,
    PowerFactorChange,
    StandbyUse,
    Storage,
)
from settlement.special.models.split import NotifiedDay, Share, Split

__all__ = [
    "Backup",
    "BackupUse",
    "CurtailmentHours",
    "Disaster",
    "Estimate",
    "Meter",
    "MeterDay",
    "NotifiedDay",
    "PeakShiftEnding",
    "PowerFactorChange",
    "RegisterReading",
    "Relief",
    "Share",
    "Split",
    "StandbyUse",
    "Storage",
]
