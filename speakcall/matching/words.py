"""The German words that tell a callsign from the talk around it, as `Token.word` has them."""

from speakcall.german.text import fold


def _words(text: str) -> frozenset[str]:
    return frozenset(map(fold, text.split()))


FROM = _words("von vom fon vonn vorn van")
"""The word between the called station and the caller, as recognisers write it."""
LIKE_FROM = _words("vor form fun fond wohn schon")
FOR = _words("für")
TO = _words("an ruft")
HERE = _words("hier")
OVER = _words("kommen komm kommt ende")
LINKS = FROM | FOR | TO | HERE
PROCEDURE = (
    LINKS
    | OVER
    | _words("verstanden frage warten wiederholen bitte danke alle übung tatsache hört status ich")
)
JOINING = _words("und oder mit sowie")
MOVEMENTS = _words("nach zum zur zurück abgerückt")
CORRECTIONS = _words("berichtige berichtigung korrigiere korrektur")
SECOND_THOUGHTS = _words("nein nee quatsch falsch entschuldigung sorry berichte meine bzw also")
"""These correct a name only if all its numbers are said again."""

ARTICLES = _words("der die das dem den des ein eine einem einen einer dort mir uns ihnen")
LOCATIVES = _words("in im nach bei beim aus richtung um am ab bis gegen zur zum auf über")
"""What follows one of these is a place or a time."""
IN_PLACE_NAMES = _words("am an auf bei der dem im in ob vor und unter")
VERBS = _words(
    """ist sind war waren wird wurde werden hat hatte haben kann muss soll will darf bin kam ging
    wohnt fährt fahren geht meldet sagt braucht benötigt übernimmt rückt steht einsatzbereit"""
)
COMMON = (
    PROCEDURE
    | ARTICLES
    | LOCATIVES
    | VERBS
    | _words(
        """und oder aber auch noch schon nur nicht kein keine mit ohne zu vor seit etwa circa ca
        du er sie es wir ihr sein seine mein meine sich wie was wer wo wann dass als wenn
        heute morgen gestern jetzt dann ja nein so unterwegs geboren
        nummer nr hausnummer zimmer raum etage stock gleis kapitel vers seite jahrgang alter
        kanal gruppe stärke telefon kilometer"""
    )
)
BEFORE_NAMES = COMMON | _words("fahrzeug einheit hallo achtung okay")
LIKE_NUMBERS = _words("so wo wir mir")
"""Common words that recognisers write for "zwo" and "vier"."""
COUNTED = _words(
    """uhr minute minuten stunde stunden sekunden tage jahre jahren mal prozent grad euro bar liter
    meter metern kilometer km mann person personen leute verletzte verletzter verletzten
    schwerverletzte leichtverletzte patient patienten betroffene tote vermisste kinder erwachsene
    kräfte einsatzkräfte kameraden trupp trupps geräteträger atemschutzgeräteträger pa
    fahrzeug fahrzeuge pkw lkw rtw ktw nef rohr rohre schläuche"""
)
"""A number directly before one of these is likely a quantity."""

STREET_ENDINGS = ("strasse", "str", "weg", "gasse", "platz", "allee", "ring", "damm", "ufer")
