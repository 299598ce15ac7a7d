from contracts.core.hooks import every_tick
from contracts.core.roles import Role
from contracts.imports.loaders import Loader, Order, register_loader
from contracts.terms.messages import phrase
from settlement.ratemaking import impact, loading, services, sheets  # noqa: F401  services registers its approval

register_loader(
    Loader(
        kind="rate_study",
        label=phrase("ratemaking.workbook", "Rate study workbook"),
        order=Order.PRICES + 5,
        recognises=lambda file: file.is_sheet and loading.part_of(file) is not None,
        store=loading.store,
        example=sheets.workbook,
        example_suffix="xlsx",
        roles=(Role.ANALYST,),
    )
)
every_tick.add(impact.requeue_stalled)
