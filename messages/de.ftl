### The pages' own words in German. They are model-translated from en.ftl.

## Dates and lists

date =
    { $day }. { $month ->
        [1] Januar
        [2] Februar
        [3] März
        [4] April
        [5] Mai
        [6] Juni
        [7] Juli
        [8] August
        [9] September
        [10] Oktober
        [11] November
       *[12] Dezember
    } { $year }
list-one = { $last }
list-and = { $first } und { $last }
list-or = { $first } oder { $last }
link = <a>{ $words }</a>

## The frame of every page

skip-to-content = Zum Inhalt springen
skip-to-hierarchy = Zur Hierarchie springen
skip-to-terms = Zu den Begriffen springen
search-terms = Begriffe suchen
site = Website
queries = Abfragen
check-your-data = Daten prüfen
publish = Veröffentlichen
language = Sprache
language-is = Sprache: { $name }
namesake = Nicht zu verwechseln mit <a>{ $name }</a>.
trail = Pfad
table = Tabelle
as-data = Als Daten:
download = Herunterladen:
suggest-a-change = Änderung vorschlagen
pages = Seiten
previous = Zurück
next = Weiter
page-of = Seite { $page } von { $pages }
in-list = in { $list }
in-all = { $count } insgesamt
in-all-on = { $count } insgesamt, am { $day }
more-values =
    { $count ->
        [one] { $count } weiterer
       *[other] { $count } weitere
    }
first-of-all = Dies sind die ersten { $shown }. <a>Alle { $count } anzeigen.</a>
terms-counted =
    { $count ->
        [one] { $count } Begriff
       *[other] { $count } Begriffe
    }
details = Details

## Another day

as-it-was-on = Stand vom
show = Anzeigen
past-links = Die Links auf dieser Seite führen zum Stand vom { $day }. <a>Zurück zu heute.</a>
past-registry = Dies ist das Register mit dem Stand vom { $day }.
past-vocabulary = Dies ist das Vokabular mit dem Stand vom { $day }.
past-term = Dies ist der Begriff mit dem Stand vom { $day }.
future-day = Der { $day } liegt in der Zukunft. Zu sehen ist, was bisher veröffentlicht wurde.
see-it-now = Heutigen Stand anzeigen.
compare-with-today = Mit heute vergleichen.
compare = Vergleichen
compare-from = Vergleiche
compare-to = mit

## The home page

vocabularies = Vokabulare
home-lead = Jede Version jedes Begriffs, mit dem Tag ihres Erscheinens.
home-filter-label = Liste nach Titel, Name oder IRI finden
home-filter = Liste finden
find = Finden
home-standards = Standards
home-families = Vokabulare aus mehreren Listen
home-groups = Gruppen
home-lists = Begriffslisten
home-empty = Noch ist nichts veröffentlicht.
home-start = <a>Legen Sie ein Vokabular aus einer Tabelle an</a> oder führen Sie <code>verbarium publish</code> mit einer Datei aus.
home-no-match = Keine Liste passt. <a>Alle anzeigen.</a>
datasets-and-drafts = Datensätze und Entwürfe
no-versions = keine Versionen
releases-until =
    { $count ->
        [one] { $count } Ausgabe bis { $day }
       *[other] { $count } Ausgaben bis { $day }
    }
no-terms = keine Begriffe
deprecated-terms-counted =
    { $count ->
        [one] { $count } veralteter Begriff
       *[other] { $count } veraltete Begriffe
    }
borrowed-terms-counted =
    { $count ->
        [one] { $count } entlehnter Begriff
       *[other] { $count } entlehnte Begriffe
    }
parts-counted =
    { $count ->
        [one] { $count } Teil
       *[other] { $count } Teile
    }

## A vocabulary

moved = Dieses Vokabular ist umgezogen.
moved-to = Seit dem { $day } heißt es <a>{ $name }</a> und liegt unter { $namespace }.
part-of-groups = Es ist Teil von { $groups }.
borrows-from = Es entlehnt seine Begriffe aus { $list }.
unversioned = Seine Begriffe haben keine Versionen.
borrows-elsewhere = Es entlehnt Begriffe, die anderswo definiert sind.
borrows-in = Es entlehnt Begriffe, die anderswo definiert sind, in { $namespace }.
lends-to = Einige seiner Begriffe werden entlehnt von { $lists }.
release-of = Ausgabe vom { $day }
release-has-terms = { $release }: { $used } in Gebrauch, { $deprecated } veraltet.
release-has-no-list = { $release }: Sie enthält keine Begriffsliste.
all-releases = Alle Ausgaben
before-it-moved = Vor dem Umzug
checks = Prüfungen
translations = Übersetzungen
proposals = Vorschläge
drafts = Entwürfe
whole-history = Die ganze Geschichte
with-parts = Mit allen Teilen
replacements = Was die veralteten Begriffe ersetzt:
parts = Teile
see-held = Welche ihrer Versionen jede Version der Gruppe enthielt.
terms = Begriffe
add-a-term = Begriff hinzufügen
all-on-one-page = Alle Begriffe auf einer Seite
held = Was jede Version enthielt
held-news = neu: { $lists }
held-more = { $names } und { $count } weitere
held-new = neu
held-nothing = Sie enthält keine Version einer Liste.
held-earlier = Frühere Versionen stehen unter <a>allen Ausgaben</a>.
about-group = Über die Gruppe
about-list = Über die Liste
filter-by-words = Nach Wörtern filtern
all-types = Alle Typen
layout = Darstellung
as-table = Als Tabelle
as-hierarchy = Als Hierarchie
apply = Anwenden
no-term-matches = Kein Begriff passt.
term = Begriff
name = Name
asked-for-version = Sie haben nach einer Version dieses Begriffs gefragt: <a>siehe { $name }</a>. Der Begriff selbst sagt:
chart = Ausgaben im Lauf der Zeit
chart-step =
    { $count ->
        [one] { $day }: { $used } in Gebrauch, { $count } neue Version
       *[other] { $day }: { $used } in Gebrauch, { $count } neue Versionen
    }
chart-terms = Begriffe in Gebrauch
chart-versions = Neue Versionen (Skala: 0 bis { $count })
reference = Referenz
trail-reference = Referenz
reference-lead = Jeder Begriff, nach der Ausgabe vom { $day }.
contents = Inhalt
cite = Zitieren
copy = Kopieren
copy-citation = Zitat kopieren
citation-of-release = „{ $title }“, Version vom { $day }.
citation-of-version = „{ $title }“, Version { $version } vom { $day }.
citation-of-term = „{ $term }“, in { $title }, Version vom { $day }.

## The hierarchy

hierarchy = Hierarchie
heading-terms-at-the-top = Oberste Begriffe
kind-classes = Klassen
kind-properties = Eigenschaften
kind-concepts = Konzepte
kind-collections = Sammlungen
kind-instances = Instanzen
kind-others = Weitere Begriffe
kind-all = Begriffe
kind-deprecated = Veraltete Begriffe
paths = Pfade von oben
other-paths = Einige weitere Pfade
more-paths =
    { $count ->
        [one] { $count } weiterer Pfad
       *[other] { $count } weitere Pfade
    }
path-goes-on = Der Pfad führt weiter nach oben.

## A term

edit = Bearbeiten
version-of = Version vom { $day }
trail-version = Version vom { $day }
superseded = Diese Version ist überholt.
see-term-now = Den Begriff im heutigen Stand anzeigen.
stopped-borrowing = { $list } entlehnt diesen Begriff seit dem { $day } nicht mehr.
borrowed-here = Diese Seite zeigt, wie { $list } einen entlehnten Begriff verwendet.
borrowed-version = Die Liste enthält die Version vom { $day }; seither hat sich der Begriff geändert.
see-lender = Den Begriff selbst finden Sie unter { $term }.
term-deprecated = Dieser Begriff ist veraltet.
deprecation-announced = Dieser Begriff wird am { $day } oder später als veraltet gekennzeichnet.
deprecated-since = Das ist er seit dem { $day }.
deprecated-from-start = Das war er schon zu Beginn seiner Geschichte, am { $day }.
no-successor = Kein Begriff ersetzt ihn.
replaced-by = Er wird ersetzt durch { $terms }.
replaced-in-turn = Auch dieser wurde ersetzt; verwenden Sie { $terms }.
consider = Das Vokabular empfiehlt, { $terms } zu erwägen.
replaces = Er ersetzt { $terms }.
changes-proposed =
    { $count ->
        [one] Eine Änderung dieses Begriffs ist vorgeschlagen:
       *[other] Änderungen dieses Begriffs sind vorgeschlagen:
    }
proposal-by = { $title }, von { $person } ({ $state })
what-list-says = Was die Liste sagt
other-languages =
    { $count ->
        [one] In { $count } weiteren Sprache
       *[other] In { $count } weiteren Sprachen
    }
outdated-mark = möglicherweise nicht aktuell
outdated-explanation = Der übersetzte Text hat sich seither geändert.
inherited-from = Geerbt von { $class }
properties-counted =
    { $count ->
        [one] { $count } Eigenschaft
       *[other] { $count } Eigenschaften
    }
property = Eigenschaft
borrowed-by = Entlehnt von
also-borrowed-by = Auch entlehnt von
adds-no-notes = Sie fügt keine Anmerkungen hinzu.
history = Geschichte
former-iri = Sein IRI war { $iri }.
another-day = Ein anderer Tag
dates-and-links = Daten und Versionsverweise
event-added = Entlehnt am { $day }
event-removed = Weggelassen am { $day }
event-deprecated = Veraltet seit dem { $day }
event-changed = Geändert am { $day }
event-moved = hierher umgezogen
last-version = letzte Version
credit-proposed = <a>vorgeschlagen</a> von { $person }
credit-accepted = angenommen am { $day }
credit-accepted-by = angenommen von { $person } am { $day }
compare-with = Mit dem { $day } vergleichen
lineage = Die Begriffe, die einander ersetzt haben, vom ältesten zum neuesten
lineage-caption = Jeder Pfeil führt zu dem Begriff, der einen anderen ersetzt hat.
lineage-partial = Nur die nächsten Begriffe werden gezeigt.
lineage-elsewhere = nicht in diesem Register
lineage-in-use = in Gebrauch
described-in = Beschrieben in <a>{ $name }</a>
preview-replaced-by = Ersetzt durch
preview-unknown = Das Register hat keinen Begriff { $iri }.

## Statuses

status-recommended = empfohlen
status-superseded = überholt
status-deprecated = veraltet
status-added = hinzugefügt
status-changed = geändert
status-reinstated = wieder eingeführt
status-removed = entfernt
status-updated = aktualisiert
status-error = Fehler
status-warning = Warnung
status-inherited-error = geerbter Fehler
status-open = offen
status-in-review = in Prüfung
status-accepted = angenommen
status-published = veröffentlicht
status-rejected = abgelehnt
status-withdrawn = zurückgezogen
status-outdated = überholt
status-vocabulary = Vokabular
status-copied = kopiert
status-left = belassen
status-replaced = ersetzt

## Releases and changes

releases = Ausgaben
trail-releases = Ausgaben
trail-release = Ausgabe vom { $day }
version-called-release = Ausgabe
trail-changes = Änderungen
atom-feed = Atom-Feed
in-use = In Gebrauch
new-versions = Neue Versionen
published-by = Veröffentlicht von { $person }.
browse-release = Die Begriffe dieser Ausgabe ansehen
download-it = Herunterladen
its-change-sets = Ihre ChangeSets
its-patch = Ihr RDF Patch
the-comparison = Der Vergleich
take-it-back = Zurücknehmen …
new-warnings =
    { $count ->
        [one] { $count } neue Warnung
       *[other] { $count } neue Warnungen
    }
warnings-shown = Je Regel werden bis zu zehn gezeigt. <a>Alle anzeigen, die noch gelten.</a>
held-by-release = Die Listenversionen, die sie enthält
changes-since = Änderungen seit dem <a>{ $day }</a>
first-release = Die erste Ausgabe
changes-to = Änderungen bis zum { $to }
changes-up-to = Änderungen bis zum { $to }
changes-between = Änderungen vom { $from } bis zum { $to }
term-changes-title = { $term } vom { $from } bis zum { $to }
term-changes = Was sich vom { $from } bis zum { $to } geändert hat
term-not-yet = Am { $day } gab es den Begriff noch nicht. Er kam am { $added } hinzu.
term-unchanged = Der Begriff lautete an beiden Tagen gleich.
term-borrowed-changes = Diese Seite vergleicht nur, was die Liste selbst über den Begriff sagt. Die Änderungen des Begriffs stehen auf seiner Seite in der Liste, die ihn definiert.
no-changes = keine Änderungen
only-white-space = keine Änderungen, außer bei Leerzeichen
count-added = { $count } hinzugefügt
count-changed = { $count } geändert
count-deprecated = { $count } veraltet
count-reinstated = { $count } wieder eingeführt
count-removed = { $count } entfernt
count-updated = { $count } ohne neue Version aktualisiert
count-others =
    { $count ->
        [one] { $count } Subjekt neben den Begriffen
       *[other] { $count } Subjekte neben den Begriffen
    }
undated-subjects =
    { $count ->
        [one] Die importierte Geschichte enthält auch undatierte Aussagen über { $count } Subjekt. Sie erscheinen nicht als Änderungen.
       *[other] Die importierte Geschichte enthält auch undatierte Aussagen über { $count } Subjekte. Sie erscheinen nicht als Änderungen.
    }
most-changes = Die meisten Änderungen betreffen { $property }: { $count } Begriffe unterscheiden sich darin.
most-changes-alone = Die meisten Änderungen betreffen { $property }: { $count } Begriffe unterscheiden sich darin, { $alone } in nichts anderem.
by-kind = Nach Art der Änderung, jeweils unter der ersten passenden
by-property = Geänderte Begriffe nach Eigenschaft
its-share = Anteil
change-removed = Entfernt
change-deprecated = Veraltet
change-reinstated = Wieder eingeführt
change-meaning = In Benennung, Definition oder Logik geändert
change-added = Hinzugefügt
change-detail = Anderweitig geändert
change-updated = Ohne neue Version aktualisiert
change-other = Subjekte, die keine Begriffe sind
only-these = Nur diese werden gezeigt: { $which }. <a>Alle anzeigen.</a>
only-property = Begriffe, die sich in { $property } unterscheiden
can-break = kann Anwendungen stören: { $reasons }
break-type-changed = Typ geändert
break-domain-changed = Definitionsbereich geändert
break-range-changed = Wertebereich geändert
break-parent-changed = Oberbegriff geändert
break-removed = entfernt
break-deprecated = veraltet
more-differences = Es gibt { $count } weitere Unterschiede, für die hier kein Platz ist.
first-subjects = Hier ist Platz für die ersten { $shown } von { $count } Subjekten. Die Seite der Ausgabe wird alle zeigen.
differences = Unterschiede
differences-counted = { $count } Unterschiede
before = Vorher
after = Nachher
only-markup = Nur Auszeichnung, Leerraum oder ein Link haben sich geändert.
change-set-of = ChangeSet vom { $day }

## Checks

trail-checks = Prüfungen
findings = Befunde
findings-in =
    { $count ->
        [one] { $count } Befund. Geprüft: { $extent }.
       *[other] { $count } Befunde. Geprüft: { $extent }.
    }
versions-counted =
    { $count ->
        [one] { $count } Begriffsversion
       *[other] { $count } Begriffsversionen
    }
own-versions = die eigenen Versionen der Gruppe
findings-shown = Die ersten { $count } werden gezeigt. Der Bericht in JSON enthält alle.
links = Verknüpfungen
trail-links = Verknüpfungen
links-lead =
    { $count ->
        [one] Es gibt { $count } Verknüpfung mit einem Begriff eines anderen Vokabulars in diesem Register.
       *[other] Es gibt { $count } Verknüpfungen mit Begriffen anderer Vokabulare in diesem Register.
    }
links-sound =
    { $count ->
        [one] { $count } ist in Ordnung.
       *[other] { $count } sind in Ordnung.
    }
links-unjudged =
    { $count ->
        [one] { $count } Zuordnung wird nicht beurteilt, weil dem Register ihr Zielvokabular fehlt.
       *[other] { $count } Zuordnungen werden nicht beurteilt, weil dem Register ihre Zielvokabulare fehlen.
    }
links-propose =
    { $count ->
        [one] { $count } eindeutige Ersetzung vorschlagen
       *[other] { $count } eindeutige Ersetzungen vorschlagen
    }
links-unknown = Unbekannt
links-deprecated = Veraltet
links-announced = Werden demnächst veraltet sein
links-changed = In der Bedeutung geändert
links-near = Vielleicht ist dies gemeint: { $terms }.
link-as-property = verwendet ihn als Eigenschaft.
link-made = Verknüpft am { $day }.
nothing-new = Die Regeln finden nichts Neues.

## Translations

trail-translations = Übersetzungen
translations-lead =
    { $count ->
        [one] { $count } Text ist zu übersetzen. Ausgangssprache: { $language }.
       *[other] { $count } Texte sind zu übersetzen. Ausgangssprache: { $language }.
    }
translations-rule = Eine Übersetzung ist nicht aktuell, wenn sich ihr Ausgangstext geändert hat, seit sie erstellt oder bestätigt wurde.
translations-undated = Die importierte Geschichte sagt nicht immer, wann eine Übersetzung entstand. Sie gilt dann als vom { $day } und kann älter sein.
translations-none = Noch ist nichts übersetzt.
up-to-date = Aktuell
out-of-date = Nicht aktuell
missing = Fehlend
translators-sheet = Die Übersetzungstabelle:
sheet-with-all = Auch mit den aktuellen Texten:
translate-in-browser = Im Browser übersetzen
send-sheet = Tabelle zurücksenden
another-language = Eine andere Sprache
language-example = Kürzel oder Name, etwa uk
language-counts = Aktuell: { $current }. Nicht aktuell: { $outdated }. Fehlend: { $missing }.
source-text = Ausgangstext
translation = Übersetzung

## Search

search = Suche
search-button = Suchen
search-words = Wörter
search-hint = Wörter in jeder Sprache, eine Notation, eine ID oder ein IRI
vocabulary = Vokabular
all-vocabularies = Alle Vokabulare
search-needs-script = Die Suche braucht hier JavaScript. Jedes <a>Vokabular</a> listet seine Begriffe auf.
search-best = { $count } Begriffe, von denen die besten { $shown } gezeigt werden
did-you-mean = Meinten Sie { $words }?
found-formerly = Früher: { $text }
found-notation = Notation: { $text }
found-also = Auch: { $text }

## What scripts say

script-copied = Kopiert
script-not-copied = Kopieren fehlgeschlagen
script-search-failed = Die Suche ist nicht erreichbar.
script-more = Mehr …
script-not-loaded = Das Laden ist fehlgeschlagen. Erneut versuchen.
script-completions = Vervollständigungen
script-completions-counted =
    { $count ->
        [one] { $count } Vervollständigung. Tab übernimmt sie.
       *[other] { $count } Vervollständigungen. Tab übernimmt eine.
    }

## Errors

error-400 = Ungültige Anfrage
error-403 = Nicht erlaubt
error-404 = Nicht gefunden
error-500 = Serverfehler
error-503 = Dienst nicht verfügbar
error-other = Fehler
missing-page = Unter { $path } hat das Register nichts.
missing-vocabulary = Es gibt kein Vokabular namens „{ $name }“.
missing-term = { $vocabulary } hat keinen Begriff namens „{ $name }“.
missing-term-by-then = Der Begriff „{ $name }“ kam erst nach der Ausgabe vom { $day } hinzu.
missing-release-by-then = { $vocabulary } hatte damals noch keine Ausgabe; die erste ist vom { $day }.
error-see-now = Zum heutigen Stand:
error-near = Meinten Sie einen von diesen?

## Proposals

trail-proposals = Vorschläge
proposal-line = Nr. { $number }, von { $person }
proposal-line-published = Nr. { $number }, von { $person }, in der Ausgabe vom { $day }
proposal-number = Nr. { $number }
see-all = Alle { $count } anzeigen.
no-proposals = Hier gibt es keine Vorschläge.
how-to-propose = Um einen zu machen, öffnen Sie die Seite eines Begriffs und wählen Sie Bearbeiten.
follow-proposals = Den Vorschlägen als Atom-Feed folgen
propose-a-sheet = Tabelle vorschlagen
translate = Übersetzen
proposed-by = Vorgeschlagen von { $person }.
in-release = Er ist in der <a>Ausgabe vom { $day }</a>.
go-to-discussion = Zur Diskussion.
decision-returned = Er wurde von { $person } zurückgegeben:
decision-rejected = Er wurde von { $person } abgelehnt:
confirms =
    { $count ->
        [one] Er bestätigt { $count } Übersetzung, wie sie ist
       *[other] Er bestätigt { $count } Übersetzungen, wie sie sind
    }
proposal-refused = So würde dieser Vorschlag abgewiesen.
proposal-mend = Bearbeiten Sie die Begriffe, die in den Fehlern unten genannt sind.
proposal-needless = Die neueste Ausgabe enthält all dies schon; der Vorschlag kann zurückgezogen werden.
group-refused = Die Gruppe { $name } kann ihre Version nicht erhalten
group-follows = Die Gruppe { $name } erhält damit eine Version vom { $day }.
action-edited = Bearbeitet
action-submitted = Eingereicht
action-accepted = Angenommen
action-returned = Zurückgegeben
action-rejected = Abgelehnt
action-withdrawn = Zurückgezogen
action-published = Veröffentlicht
action-unpublished = Seine Ausgabe wurde zurückgenommen
action-by = { $action } von { $person }
actions = Aktionen
sign-in-to-decide = <a>Melden Sie sich an</a>, um ihn zu bearbeiten oder zu entscheiden.
conflicts = Konflikte
conflicts-with-release = Eine Ausgabe hat seither dasselbe geändert.
conflicts-block = Der Vorschlag kann erst veröffentlicht werden, wenn jeder davon geklärt ist.
rivals = Konflikte mit anderen Vorschlägen
rivals-same = Ein anderer Vorschlag ändert dasselbe.
rivals-advice = Nur einer von beiden kann so veröffentlicht werden. Einer kann jetzt nachgeben, oder der spätere wird nach der Ausgabe geklärt.
rival = Nr. { $number } steht hier im Konflikt mit <a>Nr. { $other }, { $title }</a>, von { $person } ({ $state }).
conflict-name-taken = Unter dem Namen, den dieser Vorschlag einem neuen Begriff gibt, wurde ein anderer veröffentlicht.
conflict-term-gone = Die Ausgabe, die diesen Begriff hinzufügte, wurde zurückgenommen. Wird er erneut veröffentlicht, endet der Konflikt von selbst.
conflict-before = Vorher
conflict-published = Jetzt veröffentlicht
conflict-proposed = Vorgeschlagen
conflict-both = Mit beiden Änderungen
nothing = nichts

## Signing in

sign-in = Anmelden
not-signed-in = Sie sind nicht angemeldet:
nothing-stored = Nichts wurde gespeichert:
sign-in-open = Wer sich anmeldet, darf Änderungen vorschlagen; die Herausgeber des Vokabulars entscheiden darüber. Ihre Vorschläge sind öffentlich, mit Ihrem Namen oder, falls Ihr Konto keinen nennt, mit Ihrer Kennung.
sign-in-lead = Melden Sie sich an, um zu bearbeiten oder zu veröffentlichen.
sign-in-account = Mit Ihrem Konto anmelden
have-a-token = Ich habe ein Token
token = Token
token-if-any = Nur wenn Sie sich mit einem anmelden
token-from = Von den Betreibern dieses Registers
kept-other-tab = Ihre Eingaben bleiben auf dieser Seite erhalten. <a>Melden Sie sich in einem anderen Tab an</a> und kommen Sie dann zurück.
kept = Ihre Eingaben bleiben auf dieser Seite erhalten. Melden Sie sich an, um sie erneut zu senden.
go-on = Weiter
token-or-link = Geben Sie Ihr Token ein. Oder öffnen Sie, wenn Sie den Server selbst betreiben, in einem anderen Tab den Link, den <code>verbarium serve --edit</code> ausgegeben hat.
open-link = Öffnen Sie in einem anderen Tab den Link, den <code>verbarium serve --edit</code> ausgegeben hat.
link-works-once = Er gilt einmal. Für einen neuen beenden Sie den Befehl mit Strg+C und starten ihn erneut.
opened-link = Ich habe den Link geöffnet
read-only = Dieses Register ist schreibgeschützt.
how-to-edit = Zum Bearbeiten auf dem eigenen Rechner starten Sie den Server mit <code>verbarium serve --edit</code>. Bei einem gemeinsamen Server führen Sie dort <code>verbarium token create NAME</code> aus und laden diese Seite neu.

## Queries

queries-lead = Häufige Fragen zur Vergangenheit eines Vokabulars, fertig zum Ausführen.
trail-queries = Abfragen
run = Ausführen
query-text = Der Text der Abfrage
console-prefixes = Die üblichen Präfixe und die jedes Vokabulars sind schon deklariert.
console-vocabularies = Jede Ausgabe ist ein benannter Graph unter dem IRI ihrer Listenversion.
console-dataset = Die Abfrage liest die neueste Version dieses Datensatzes.
console-history = Der Standardgraph beschreibt alle Datensätze, Versionen und Revisionen. Was jede Revision hinzufügt und zurücknimmt, steht in benannten Graphen.
query = Abfrage
view = Sicht
explain = Erklären
examples = Beispiele
plan = Plan
answer = Antwort
answer-partial = Dies ist ein Teil von { $count } Aussagen; ein Download enthält alle.
plan-advice = Die Schritte stehen in der Reihenfolge, in der die Zeilen sie durchlaufen. Ein eingerückter Schritt gehört zu dem darüber. Suchen Sie bei einer langsamen Abfrage einen Schritt, der weit mehr Zeilen weitergibt, als er erhält.
rows = Zeilen: { $count }
rows-partial = Zeilen: { $count }, von denen die ersten { $shown } gezeigt werden

## The catalogue of queries

query-changes-between = Was sich zwischen zwei Tagen geändert hat
query-changes-between-description = Jede Aussage, die eine Ausgabe nach dem ersten und bis zum zweiten Tag entfernt oder hinzugefügt hat.
query-release-properties = Eigenschaften in einer Ausgabe
query-release-properties-description = Die Eigenschaften, die an einem Tag in Gebrauch waren, jede mit ihrer damaligen Version.
query-release-terms = Begriffe jeder Ausgabe
query-release-terms-description = Datum und Begriffe jeder Ausgabe, mit dem damaligen Typ jedes Begriffs und der Angabe, ob er heute veraltet ist.
query-standard-terms = Begriffe eines Standards an einem Tag
query-standard-terms-description = Jeder Begriff, den die Listen eines Standards oder einer anderen Gruppe an einem Tag enthielten, auch entlehnte. Dazu die Liste und, falls er Versionen hat, seine damalige Version.
query-successors = Was einen Begriff ersetzt
query-successors-description = Jeder Schritt von einem Begriff zu seinen Nachfolgern und weiter zu deren Nachfolgern, gleich in welcher Liste. Die zu verwendenden stehen zuerst.
query-term-at = Ein Begriff an einem Tag
query-term-at-description = Was die damalige Version eines Begriffs sagt, und ob er damals in Gebrauch war.
query-term-definitions = Definitionen eines Begriffs
query-term-definitions-description = Die Definition in jeder Version eines Begriffs, mit dem Tag ihres Erscheinens.
query-vocabulary-at = Das Vokabular an einem Tag
query-vocabulary-at-description = Jede Eigenschaft jedes Begriffs, der an einem Tag in Gebrauch war, aus den Begriffsversionen rekonstruiert, mit leeren Knoten und Axiom-Annotationen.
query-who-changed = Wer einen Begriff geändert hat, und warum
query-who-changed-description = Die ChangeSets eines Begriffs und seiner SKOS-XL-Benennungen, das älteste zuerst. Eine erste Ausgabe hat keine.
parameter-vocabulary = Die Liste oder Gruppe, falls das Register mehrere hat
parameter-from = Der Tag, nach dem begonnen wird
parameter-to = Der letzte Tag; ohne Angabe die neueste Ausgabe
parameter-date = Der Tag; ohne Angabe die neueste Ausgabe
parameter-term = Der Begriff: sein IRI, ein CURIE oder sein Name

## Checking data

data-not-checked = Die Datei wurde nicht geprüft:
data-lead = Finden Sie veraltete und falsch geschriebene Begriffe in Ihren Daten, und erhalten Sie eine Kopie, in der jeder veraltete Begriff durch seinen Nachfolger ersetzt ist. Sonst ändert sich nichts.
data-not-rewritten = Die Datei lässt sich nicht umschreiben: { $cause }.
data-as-csv = Ihre Tabelle gibt es als CSV, ohne Formeln und Formatierung.
data-download = { $name } herunterladen
data-replaced =
    { $count ->
        [one] Darin ist { $count } Verwendung veralteter Begriffe ersetzt.
       *[other] Darin sind { $count } Verwendungen veralteter Begriffe ersetzt.
    }
data-replaced-and-left = Ersetzte Verwendungen veralteter Begriffe: { $count }. Von Ihnen zu entscheiden: { $left }.
data-read-notes = Lesen Sie vor der Verwendung <a>die Hinweise</a>.
data-nothing-replaced = Ohne jemanden, der die Daten kennt, lässt sich nichts ersetzen; daher gibt es keine berichtigte Datei.
data-used = Verwendet
data-used-first = Verwendet, zuerst bei
data-times = { $count }-mal
data-on = am { $day }
data-on-or-before = am { $day } oder früher
successor = Nachfolger
data-suggests = Die Herausgeber schlagen { $terms } vor.
data-unknown = Unbekannte Namen
data-near = Ähnliche Namen
data-first-of = Dies sind die ersten { $shown } von { $count }.
data-changed = In der Bedeutung geändert seit dem { $day }
data-unchanged = Keiner der Begriffe der Datei hat seine Bedeutung geändert.
data-changed-otherwise = Bei { $terms } haben sich nur Dinge wie Beispiele, Synonyme und Übersetzungen geändert.
data-another = Eine andere Datei prüfen
file = Datei
data-kinds = CSV, TSV, eine Arbeitsmappe, ein Darwin Core Archive, RDF oder eine SPARQL-Abfrage, bis zu { $limit }
data-all = In allen suchen
data-since = Wann sind die Daten entstanden?
data-since-help = Optional. Geben Sie ein Jahr, einen Monat oder einen Tag an, etwa 2019 oder 2019-06-30, um zu sehen, welche Begriffe seither ihre Bedeutung geändert haben.
data-ignore = Spalten, die unberührt bleiben
data-ignore-help = Optional. Wurden die eigenen Wörter einer Spalte für Begriffe gehalten, nennen Sie hier ihre Überschrift, eine je Zeile.
data-check = Prüfen
data-not-kept = Der Server behält nichts von Ihrer Datei.

## Datasets and drafts

datasets = Datensätze
trail-datasets = Datensätze
trail-drafts = Entwürfe
drafts-lead = Ein Entwurf ist eine Kopie des Vokabulars, die jedes SPARQL-Werkzeug bearbeiten kann. Jede Änderung wird festgehalten, und keine gehört zum Vokabular, bis der Entwurf veröffentlicht ist.
datasets-lead = Jedes Vokabular ist ein Datensatz, ebenso jeder Entwurf. Ihre Geschichte lässt sich <a>abfragen</a>.
none-yet = Es gibt noch keine.
last-change = Letzte Änderung
draft-of = Entwurf vom { $time }
dataset-of = Datensatz vom { $time }
draft-as = als { $name } { $day }
draft-from = aus { $name } { $day }
start-draft = Entwurf anlegen
start-dataset = Datensatz anlegen
start-answer = Die Antwort ist seine Adresse. Jene Seite nennt die Endpunkte zum Bearbeiten.
dataset-of-vocabulary = Dies ist der Datensatz <a>eines Vokabulars</a>; er ändert sich nur durch eine Ausgabe.
dataset-edit = Zum Bearbeiten <a>legen Sie einen Entwurf an</a>.
draft-open = Ein Entwurf der Ausgabe nach dem <a>{ $day }</a>.
draft-published = Dieser Entwurf wurde als Ausgabe vom <a>{ $day }</a> veröffentlicht.
draft-edited = Er wurde seither bearbeitet; die Unterschiede unten enthalten Änderungen, die in keiner Ausgabe sind.
draft-needs-new = Weitere Änderungen brauchen einen neuen Entwurf.
draft-outdated = Dieser Entwurf kopiert die Ausgabe vom { $day }. Seither gab es eine weitere, daher kann er nicht veröffentlicht werden. Machen Sie seine Änderungen in einem neuen Entwurf.
draft-withdrawn = Die Ausgabe, die dieser Entwurf kopiert, wurde zurückgezogen, daher kann er nicht veröffentlicht werden. Die Unterschiede beziehen sich auf die neueste Ausgabe.
draft-refused = So würde dieser Entwurf abgewiesen.
draft-mend = Beheben Sie die Fehler unten.
draft-publish = Veröffentlichen …
draft-mints =
    { $count ->
        [one] Er würde { $count } Begriffsversion erzeugen. Sie bestätigen vorher.
       *[other] Er würde { $count } Begriffsversionen erzeugen. Sie bestätigen vorher.
    }
with-token = mit dem Token { $name }
newest-versions = Dies sind die neuesten { $shown } von { $count } Versionen.
endpoints = Endpunkte
endpoint-query = SPARQL-Abfrage
endpoint-update = SPARQL-Update, mit Token
endpoint-graphs = Graphspeicher
endpoint-patches = Patches
history-as-data = Die Geschichte als Daten:
version-number = Version { $number }
trail-version-number = Version { $number }
version-before = Die vorige Version
version-copied = Die Version, aus der sie kopiert
statements-removed =
    { $count ->
        [one] { $count } Aussage entfernt
       *[other] { $count } Aussagen entfernt
    }
statements-added =
    { $count ->
        [one] { $count } Aussage hinzugefügt
       *[other] { $count } Aussagen hinzugefügt
    }
statements-counted =
    { $count ->
        [one] { $count } Aussage
       *[other] { $count } Aussagen
    }
statements-shown = Dies sind die ersten { $shown }; der Patch enthält alle.
graphs = Graphen
dataset-empty = Der Datensatz ist leer.
default-graph = Der Standardgraph

## The headings of properties and of lists. Each id is made from the English heading.

heading-label = Benennung
heading-title = Titel
heading-notation = Notation
heading-definition = Definition
heading-also-called = Auch genannt
heading-broader-synonyms = Allgemeinere Synonyme
heading-narrower-synonyms = Engere Synonyme
heading-related-synonyms = Verwandte Synonyme
heading-description = Beschreibung
heading-comment = Kommentar
heading-scope = Anwendungsbereich
heading-usage = Verwendung
heading-notes = Anmerkungen
heading-examples = Beispiele
heading-broader = Oberbegriff
heading-subclass-of = Unterklasse von
heading-subproperty-of = Untereigenschaft von
heading-narrower = Unterbegriff
heading-related = Verwandt
heading-members = Mitglieder
heading-used-on = Verwendet für
heading-listed-under = Aufgeführt unter
heading-values = Werte
heading-inverse-of = Umkehrung von
heading-implied-by-the-chain = Folgt aus der Kette
heading-equivalent-to = Gleichwertig mit
heading-disjoint-union-of = Disjunkte Vereinigung von
heading-key = Schlüssel
heading-disjoint-with = Disjunkt zu
heading-same-as = Identisch mit
heading-exact-match = Genaue Entsprechung
heading-close-match = Nahe Entsprechung
heading-broader-match = Allgemeinere Entsprechung
heading-narrower-match = Engere Entsprechung
heading-related-match = Verwandte Entsprechung
heading-cross-references = Querverweise
heading-replaces = Ersetzt
heading-deprecate-on = Veraltet ab
heading-replaced-by = Ersetzt durch
heading-see-also = Siehe auch
heading-type = Typ
heading-source = Quelle
heading-licence = Lizenz
heading-home-page = Webseite
heading-version = Version
heading-version-iri = Versions-IRI
heading-top-concepts = Oberste Konzepte
heading-top-concept-of = Oberstes Konzept von
heading-in-scheme = Im Schema
heading-part-of = Teil von
heading-defined-by = Definiert von
heading-identifier = Kennung
heading-former-identifiers = Frühere Kennungen
heading-also-found-by = Auch zu finden unter
heading-history-notes = Anmerkungen zur Geschichte
heading-editors-notes = Redaktionelle Anmerkungen
heading-versions = Versionen
heading-version-of = Version von
heading-axioms = Axiome
heading-axiom = Axiom
heading-created = Erstellt
heading-modified = Geändert
heading-issued = Erschienen
heading-date = Datum
heading-status = Status
heading-deprecated = Veraltet
heading-creator = Urheber
heading-contributor = Mitwirkende
heading-publisher = Herausgeber
heading-rights = Rechte
heading-subject = Subjekt
heading-predicate = Prädikat
heading-object = Objekt
heading-has-part = Hat als Teil
heading-imports = Importiert
heading-prior-version = Vorige Version
heading-consider = Zu erwägen
heading-preferred-namespace-prefix = Bevorzugtes Präfix
heading-preferred-namespace-uri = Bevorzugter Namensraum
heading-addition = Hinzugefügt
heading-removal = Entfernt
heading-change-reason = Grund der Änderung
heading-created-date = Erstellt am
heading-creator-name = Name des Urhebers
heading-subject-of-change = Gegenstand der Änderung
heading-preceding-change-set = Vorheriges ChangeSet
heading-about-the-label = Zur Benennung
heading-about-the-definition = Zur Definition
heading-subclasses = Unterklassen
heading-subproperties = Untereigenschaften
heading-narrower-terms = Unterbegriffe
heading-terms-under-it = Begriffe darunter
heading-properties = Eigenschaften
heading-properties-that-take-it-as-a-value = Eigenschaften, die ihn als Wert haben
heading-instances = Instanzen
heading-in-collections = In Sammlungen
heading-exact-match-of = Genaue Entsprechung von
heading-close-match-of = Nahe Entsprechung von
heading-broader-match-of = Allgemeinere Entsprechung von
heading-narrower-match-of = Engere Entsprechung von
heading-related-match-of = Verwandte Entsprechung von
