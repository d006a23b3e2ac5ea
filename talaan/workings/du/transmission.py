"""Formulas 2 and 3, transmission and system loss, with their numbers."""

from collections.abc import Iterator
from functools import partial

from calc.du.accounts import SYSTEM_LOSS, Account
from calc.du.inputs.bills import Transmission
from calc.du.inputs.sections import Losses
from calc.du.rows import RateReport
from calc.du.terms import GenerationTerms, LossTerms, TransmissionTerms
from talaan.workings.du.bills import bill_lines, cost_formula, deferred_step
from talaan.workings.du.generation import net_discount
from talaan.workings.du.names import by_formula, of, of_class, optional, optional_cell, rate_step
from talaan.workings.figures import percent
from talaan.workings.steps import Figure, Step, Working

_factor = partial(Step, style="factor")


def workings(report: RateReport) -> Iterator[Working]:
    """Give the working of each section that the month has."""
    filed, terms = report.filed, report.working
    if not (filed.transmission and terms.transmission):
        return
    if filed.transmission.lines:
        yield bill_lines(filed.transmission)
    yield _cost(report, filed.transmission, terms.transmission)
    if filed.losses:
        yield _losses(report, filed.losses, terms.transmission)
    if terms.transmission.classes:
        yield _rates(report, terms.transmission)
    if terms.loss and terms.generation:
        yield _system_loss(report, terms.generation, terms.transmission, terms.loss)
        if terms.loss.classes:
            yield _system_loss_by_class(report, terms.loss)


def _cost(report: RateReport, given: Transmission, terms: TransmissionTerms) -> Working:
    net = "{TC}-{discount_share}*{PFD}+{deferred}"
    bill = cost_formula(given)
    steps = [
        Step("Transmission cost", given.cost_php, "₱", source=given.at, key="TC", formula=bill, symbol="TC"),
        optional("Discounts availed", given.discount, "₱", "availed", given.at),
        optional("Discounts passed on", given.discount_passed_on, "₱", "passed_on", given.at),
        net_discount("PFD", terms.net_discount_php),
        deferred_step(report, "transmission"),
        Step("Net transmission cost", terms.cost_php, "₱", key="PTC", formula=net, symbol="PTC", total=True),
    ]
    rule = f"PTC = TC − {percent(report.working.discount_share, 0)} PFD"
    if "transmission" in report.working.deferred_php:
        rule += " + deferrals"
    return Working("Transmission cost", steps, "Formula 2", rule=rule)


def _losses(report: RateReport, losses: Losses, terms: TransmissionTerms) -> Working:
    share = partial(Step, source=losses.at, style="percent")
    steps = [
        share("Sub-transmission and substation loss", losses.subtransmission, key="ST", symbol="DSL_{ST+SS}"),
        share("Feeder loss", losses.feeder, key="fdr", symbol="DSL_{fdr}"),
        share("Cap on the feeder loss", losses.feeder_cap, key="cap", symbol="cap"),
    ]
    if any(each.unit == "kW" for each in report.filed.classes):
        text, formula = "Loss factor: the whole loss ÷ (1 − that loss)", "({ST}+{fdr})/(1-{ST}-{fdr})"
        steps.append(_factor(text, terms.loss_factor, key="u", formula=formula, symbol="u"))
    return Working("Losses over 12 months", steps, "Art. 2 §§3-4")


def _rates(report: RateReport, terms: TransmissionTerms) -> Working:
    steps, classes = [], {each.name: each for each in report.filed.classes}
    for share in terms.classes:
        each, account, own = classes[share.name], Account("transmission", share.name), partial(of_class, share.name)
        divisor = "{kWh_TR}/{S}*" + own("class_kwh") if each.unit == "kWh" else "(1+{u})*" + own("billing_kw")
        cells = [
            Figure(share.peak_share, "factor", "CP", own("peak_kw") + "/SUM({all[peak_kw]})"),
            Figure(share.cost_php, "pesos", "t", "{PTC}*{CP}"),
            optional_cell(share.fixed_php, "pesos", "fixed", f"{own('class_kwh')}*{own('TKR')}"),
            Figure(share.divisor, "quantity", "divisor", divisor),
            by_formula(report, account, "({t}-{fixed})/{divisor}"),
        ]
        steps.append(Step(each.name, unit=f"₱/{each.unit}", source=each.at, key=account.key, cells=cells))
    return Working(
        "Transmission rates",
        steps,
        "Formulas 2.A to 2.C",
        ("Class", "CP_{N}", "t_{N}, ₱", "S_{TR} × TKR, ₱", "kWh_{TR N} or D_{N}", "TR_{N}"),
        "TR_{N} = t_{N} ÷ kWh_{TR N} by the kWh, or (t_{N} − S_{TR} × TKR) ÷ D_{N} by the kW, where "
        "t_{N} = PTC × CP_{N}, kWh_{TR N} = kWh_{TR} × its share of sales, and D_{N} = billing kW × (1 + u)",
    )


def _system_loss(
    report: RateReport, generation: GenerationTerms, transmission: TransmissionTerms, terms: LossTerms
) -> Working:
    gross_up = "({ST}+MIN({fdr},{cap}))/(1-{ST}-{fdr})"
    unrounded = (
        ("AGR", "Adjusted generation rate, unrounded", generation.rate_php_per_kwh, "{TGC}/{kWh_GR}"),
        ("ATR", "Average transmission rate, unrounded", transmission.average_php_per_kwh, "{PTC}/{kWh_TR}"),
    )
    steps = [_factor("Gross-up factor", terms.gross_up, key="U", formula=gross_up, symbol="U")]
    steps += [_factor(text, rate, "₱/kWh", key=key, formula=how, symbol=key) for key, text, rate, how in unrounded]
    if not terms.classes:
        steps.append(rate_step(report, SYSTEM_LOSS, "SLR", "System loss rate", "({AGR}+{ATR})*{U}"))
    rule = (
        "SLR = (AGR + ATR) × U, where ATR = PTC ÷ kWh_{TR} and "
        "U = (DSL_{ST+SS} + min(DSL_{fdr}, cap)) ÷ (1 − DSL_{ST+SS} − DSL_{fdr})"
    )
    return Working("System loss rate", steps, "Formula 3", rule=rule)


def _system_loss_by_class(report: RateReport, terms: LossTerms) -> Working:
    steps, weighted = [], "SUMPRODUCT({all[class_kwh]}*{all[class_loss]}/(1-{all[class_loss]}))"
    for each, own in zip(report.filed.selling_classes, terms.classes, strict=True):
        account, loss = Account("system_loss", each.name), of_class(each.name, "class_loss")
        average = f"{{ATR}}*{{S}}*{of(Account('transmission', each.name), 'CP')}/{of_class(each.name, 'class_kwh')}"
        cells = [
            Figure(own.gross_up, "factor", "U_N", f"{{U}}*{{S}}*{loss}/(1-{loss})/{weighted}"),
            Figure(own.average_php_per_kwh, "factor", "ATR_N", average),
            by_formula(report, account, "({AGR}+{ATR_N})*{U_N}"),
        ]
        steps.append(Step(each.name, source=each.at, key=account.key, cells=cells))
    return Working(
        "System loss rates by class",
        steps,
        "Formula 3",
        ("Class", "U_{N}", "ATR_{N}, ₱/kWh", "SLR_{N}, ₱/kWh"),
        "SLR_{N} = (AGR + ATR_{N}) × U_{N}, where ATR_{N} = t_{N} ÷ kWh_{TR N}",
        "Each class's factor is its loss ÷ (1 − its loss), scaled so that the classes' sales together bear U.",
    )
