"""Yes-or-no cells, and the tracker statuses whose meaning is certain."""

from __future__ import annotations

from typing import Any

from workbench.formats.sheets.cells import squash

_YES = "true t yes y x sim s verdadeiro v on wahr ja vrai oui si verdadero vero waar"
_NO = "false f no n nao falso off falsch nein faux non nee onwaar"
_DONE = (
    "done closed resolved finished complete completed released delivered fixed verified concluido "
    "concluida finalizado finalizada fechado fechada resolvido resolvida feito entregue erledigt "
    "fertig geschlossen gelost abgeschlossen cerrado cerrada resuelto resuelta terminado terminada "
    "completado completada hecho listo termine terminee ferme fermee resolu resolue fini cloture "
    "gesloten opgelost afgerond gereed klaar voltooid chiuso chiusa risolto risolta completato "
    "completata fatto finito realise realisee realizado realizada"
)
_OPEN = (
    "open opened reopened todo new backlog inprogress doing started notstarted ongoing blocked "
    "onhold inreview review codereview testing intesting intest inqa feedback indevelopment "
    "selectedfordevelopment aberto aberta afazer emandamento emprogresso emcurso novo nova "
    "offen neu inarbeit inbearbeitung zuerledigen abierto abierta nuevo nueva encurso enprogreso "
    "porhacer ouvert ouverte nouveau encours afaire nieuw inbehandeling inuitvoering bezig tedoen "
    "aperto aperta nuovo incorso inelaborazione dafare"
)
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_STATUSES = dict.fromkeys(_DONE.split(), True) | dict.fromkeys(_OPEN.split(), False)


def flag(value: Any) -> bool | None:
    word = squash(value)
    if word[:1].isdigit():
        return {"1": True, "1.0": True, "0": False, "0.0": False}.get(str(value).replace(",", "."))
    return True if value in ("✓", "✔") else _FLAGS.get(word)


def finished(value: Any) -> bool | None:
    answer = flag(value)
    return _STATUSES.get(squash(value)) if answer is None else answer
