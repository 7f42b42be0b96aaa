"""What French needs beyond its catalogue: articles, elision, and the field's usual names."""

import datetime
import re
import unicodedata
from collections.abc import Iterable

from reportgen.language.translation import Translation

_SPECIES = {
    "chinook": "Saumon quinnat",
    "king": "Saumon quinnat",
    "spring chinook": "Saumon quinnat de printemps",
    "summer chinook": "Saumon quinnat d’été",
    "fall chinook": "Saumon quinnat d’automne",
    "sockeye": "Saumon rouge",
    "pink": "Saumon rose",
    "chum": "Saumon kéta",
    "coho": "Saumon coho",
    "atlantic": "Saumon atlantique",
    "steelhead": "Saumon arc-en-ciel",
}
_MEASURES = {
    "run": "Remonte",
    "return": "Remonte",
    "run size": "Remonte",
    "total run": "Remonte totale",
    "total return": "Remonte totale",
    "terminal run": "Remonte terminale",
    "inshore run": "Remonte côtière",
    "adult return": "Remonte d’adultes",
    "escapement": "Échappée",
    "total escapement": "Échappée totale",
    "spawner": "Géniteurs",
    "recruit": "Recrues",
    "catch": "Prises",
    "harvest": "Récolte",
    "abundance": "Abondance",
    "ocean abundance": "Abondance en mer",
    "production": "Production",
    "count": "Dénombrement",
}
_FEMININE = re.compile(
    r"remonte|montaison|récolte|prise|capture|biomasse|taille|pêche|somme|valeur"
    r"|\w+(ée|ion|ance|ence|ité)"
)
_MASCULINE = re.compile(r"retour|effectif|nombre|total|indice|compte|décompte|stock|\w+(ment|age)")
_VOWELS = tuple("aeiouœæ")


class French(Translation):
    filters = ("le", "de", "a", "de_ages", "ages_label")

    def usual_name(self, english: str) -> str | None:
        name = " ".join(english.casefold().replace("_", " ").split())
        return _SPECIES.get(name.removesuffix(" salmon")) or _MEASURES.get(name.removesuffix("s"))

    def reference(self, name: str) -> str:
        return self.lower_first(name)

    def _dated(self, day: datetime.date, pattern: str) -> str:
        """`1er février`, and no line ends between a day and its month."""
        ordinal = "'er'" if day.day == 1 else ""
        return super()._dated(day, pattern.replace("d ", f"d{ordinal}\N{NO-BREAK SPACE}"))

    def le(self, measure: str, total: bool = False) -> str:
        """`la remonte`, `l’échappée totale` or `le nombre de géniteurs`.

        It is always singular, so that a verb agrees. A name of unknown gender is quoted.
        """
        noun, *rest = measure.split()
        is_feminine = bool(_FEMININE.fullmatch(noun))
        if not is_feminine and not _MASCULINE.fullmatch(noun):
            if noun.endswith("s") and noun.islower():
                noun, rest = "nombre", [self.de(measure)]
            else:
                noun, rest = "effectif", [self.say("“{text}”", text=measure)]
        if total and "total" not in measure.casefold():
            is_adjective = len(rest) == 1 and rest[0].isalpha()
            rest.insert(int(is_adjective), "totale" if is_feminine else "total")
        article = "l’" if _elides(noun) else "la " if is_feminine else "le "
        return article + " ".join([noun, *rest])

    def de(self, words: object) -> str:
        """`de Chilko`, `d’Atnarko`, `du total` or `des âges`."""
        text = self.word(words)
        return _contracted(text, "du", "des") or ("d’" if _elides(text) else "de ") + text

    def a(self, words: object) -> str:
        """`à l’âge 3` or `aux âges 3 et 4`."""
        text = self.word(words)
        return _contracted(text, "au", "aux") or f"à {text}"

    def de_ages(self, labels: str | Iterable[str]) -> str:
        """`de l’âge 4`, or `des âges 3 et 4 et du total`."""
        return self.de(self.ages_named(labels)).replace(" et le ", " et du ")

    def ages_label(self, labels: str | Iterable[str]) -> str:
        """`âges 3 et 4`, without the article that a sentence needs."""
        return re.sub(r"\b(l’|les? )", "", self.ages_named(labels))


def _elides(text: str) -> bool:
    """An h or a y may be sounded in a name, and is taken to be."""
    return unicodedata.normalize("NFD", text).lower().startswith(_VOWELS)


def _contracted(text: str, singular: str, plural: str) -> str:
    """Empty unless it starts with `le` or `les`. The `Le` of a proper name stays."""
    article, _, rest = text.partition(" ")
    joined = {"le": singular, "les": plural}.get(article)
    return f"{joined} {rest}" if joined else ""
