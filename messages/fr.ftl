### The pages' own words in French. They are model-translated from en.ftl.

## Dates and lists

date =
    { $day ->
        [1] 1er
       *[other] { $day }
    } { $month ->
        [1] janvier
        [2] février
        [3] mars
        [4] avril
        [5] mai
        [6] juin
        [7] juillet
        [8] août
        [9] septembre
        [10] octobre
        [11] novembre
       *[12] décembre
    } { $year }
list-one = { $last }
list-and = { $first } et { $last }
list-or = { $first } ou { $last }
link = <a>{ $words }</a>

## The frame of every page

skip-to-content = Aller au contenu
skip-to-hierarchy = Aller à la hiérarchie
skip-to-terms = Aller aux termes
search-terms = Rechercher des termes
site = Site
queries = Requêtes
check-your-data = Vérifier vos données
publish = Publier
language = Langue
language-is = Langue : { $name }
namesake = À ne pas confondre avec <a>{ $name }</a>.
trail = Fil d’Ariane
table = Tableau
as-data = En données :
download = Télécharger :
suggest-a-change = Proposer une modification
pages = Pages
previous = Précédente
next = Suivante
page-of = Page { $page } sur { $pages }
in-list = dans { $list }
in-all = { $count } au total
in-all-on = { $count } au total, le { $day }
more-values = { $count } de plus
first-of-all = Voici les { $shown } premiers. <a>Voir les { $count }.</a>
terms-counted =
    { $count ->
        [one] { $count } terme
       *[other] { $count } termes
    }
details = détails

## Another day

as-it-was-on = État au
show = Afficher
past-links = Les liens de cette page mènent à l’état du { $day }. <a>Revenir à aujourd’hui.</a>
past-registry = Voici le registre tel qu’il était le { $day }.
past-vocabulary = Voici le vocabulaire tel qu’il était le { $day }.
past-term = Voici le terme tel qu’il était le { $day }.
future-day = Le { $day } n’est pas encore arrivé ; voici ce qui a été publié jusqu’ici.
see-it-now = Voir l’état actuel.
compare-with-today = Comparer avec aujourd’hui.
compare = Comparer
compare-from = Comparer
compare-to = avec

## The home page

vocabularies = Vocabulaires
home-lead = Chaque version de chaque terme, avec sa date de parution.
home-filter-label = Trouver une liste par son titre, son nom ou son IRI
home-filter = Trouver une liste
find = Trouver
home-standards = Normes
home-families = Vocabulaires de plusieurs listes
home-groups = Groupes
home-lists = Listes de termes
home-empty = Rien n’est encore publié.
home-start = <a>Créez un vocabulaire à partir d’un tableur</a>, ou lancez <code>verbarium publish</code> sur un fichier.
home-no-match = Aucune liste ne correspond. <a>Tout afficher.</a>
datasets-and-drafts = Jeux de données et brouillons
no-versions = aucune version
releases-until =
    { $count ->
        [one] { $count } édition jusqu’au { $day }
       *[other] { $count } éditions jusqu’au { $day }
    }
no-terms = aucun terme
deprecated-terms-counted =
    { $count ->
        [one] { $count } terme obsolète
       *[other] { $count } termes obsolètes
    }
borrowed-terms-counted =
    { $count ->
        [one] { $count } terme emprunté
       *[other] { $count } termes empruntés
    }
parts-counted =
    { $count ->
        [one] { $count } partie
       *[other] { $count } parties
    }

## A vocabulary

moved = Ce vocabulaire a déménagé.
moved-to = Depuis le { $day }, c’est <a>{ $name }</a>, à l’adresse { $namespace }.
part-of-groups = Il fait partie de { $groups }.
borrows-from = Il emprunte ses termes à { $list }.
unversioned = Ses termes n’ont pas de versions.
borrows-elsewhere = Il emprunte des termes définis ailleurs.
borrows-in = Il emprunte des termes définis ailleurs, dans { $namespace }.
lends-to = Certains de ses termes sont empruntés par { $lists }.
release-of = Édition du { $day }
release-has-terms = { $release } : { $used } en usage, obsolètes : { $deprecated }.
release-has-no-list = { $release } : elle ne contient aucune liste de termes.
all-releases = Toutes les éditions
before-it-moved = Avant le déménagement
checks = Contrôles
translations = Traductions
proposals = Propositions
drafts = Brouillons
whole-history = Tout l’historique
with-parts = Avec toutes ses parties
replacements = Ce qui remplace les termes obsolètes :
parts = Parties
see-held = Voir quelles versions chaque version du groupe contenait.
terms = Termes
add-a-term = Ajouter un terme
all-on-one-page = Tous les termes sur une page
held = Ce que contenait chaque version
held-news = nouveau : { $lists }
held-more = { $names } et { $count } de plus
held-new = nouveau
held-nothing = Elle ne contient aucune version de liste.
held-earlier = Pour les versions antérieures, voir <a>toutes les éditions</a>.
about-group = À propos du groupe
about-list = À propos de la liste
filter-by-words = Filtrer par mots
all-types = Tous les types
layout = Présentation
as-table = En tableau
as-hierarchy = En hiérarchie
apply = Appliquer
no-term-matches = Aucun terme ne correspond.
term = Terme
name = Nom
asked-for-version = Vous avez demandé une version de ce terme : <a>voir { $name }</a>. Le terme lui-même dit :
chart = Éditions au fil du temps
chart-step =
    { $count ->
        [one] { $day } : { $used } en usage, { $count } nouvelle version
       *[other] { $day } : { $used } en usage, { $count } nouvelles versions
    }
chart-terms = Termes en usage
chart-versions = Nouvelles versions (échelle : de 0 à { $count })
reference = Référence
trail-reference = référence
reference-lead = Tous les termes, selon l’édition du { $day }.
contents = Sommaire
cite = Citer
copy = Copier
copy-citation = Copier la citation
citation-of-release = « { $title } », version du { $day }.
citation-of-version = « { $title } », version { $version } du { $day }.
citation-of-term = « { $term } », dans { $title }, version du { $day }.

## The hierarchy

hierarchy = Hiérarchie
heading-terms-at-the-top = Termes de tête
kind-classes = Classes
kind-properties = Propriétés
kind-concepts = Concepts
kind-collections = Collections
kind-instances = Instances
kind-others = Autres termes
kind-all = Termes
kind-deprecated = Termes obsolètes
paths = Chemins depuis le sommet
other-paths = Quelques autres chemins
more-paths =
    { $count ->
        [one] { $count } autre chemin
       *[other] { $count } autres chemins
    }
path-goes-on = Le chemin continue plus haut.

## A term

edit = Modifier
version-of = Version du { $day }
trail-version = version du { $day }
superseded = Cette version est remplacée.
see-term-now = Voir le terme dans son état actuel.
stopped-borrowing = { $list } a cessé d’emprunter ce terme le { $day }.
borrowed-here = Cette page montre comment { $list } utilise un terme emprunté.
borrowed-version = La liste contient la version du { $day }, et le terme a changé depuis.
see-lender = Pour le terme lui-même, voir { $term }.
term-deprecated = Ce terme est obsolète.
deprecation-announced = Ce terme deviendra obsolète le { $day } ou plus tard.
deprecated-since = Il l’est depuis le { $day }.
deprecated-from-start = Il l’était déjà au début de son historique, le { $day }.
no-successor = Aucun terme ne le remplace.
replaced-by = Il est remplacé par { $terms }.
replaced-in-turn = Celui-ci a été remplacé à son tour ; utilisez { $terms }.
consider = Le vocabulaire suggère d’envisager { $terms }.
replaces = Il remplace { $terms }.
changes-proposed =
    { $count ->
        [one] Une modification de ce terme est proposée :
       *[other] Des modifications de ce terme sont proposées :
    }
proposal-by = { $title }, par { $person } ({ $state })
what-list-says = Ce que dit la liste
other-languages =
    { $count ->
        [one] Dans { $count } autre langue
       *[other] Dans { $count } autres langues
    }
outdated-mark = peut-être périmée
outdated-explanation = Le texte traduit a changé depuis.
inherited-from = Hérité de { $class }
properties-counted =
    { $count ->
        [one] { $count } propriété
       *[other] { $count } propriétés
    }
property = Propriété
borrowed-by = Emprunté par
also-borrowed-by = Également emprunté par
adds-no-notes = Elle n’ajoute aucune note.
history = Historique
former-iri = Son IRI était { $iri }.
another-day = Un autre jour
dates-and-links = Dates et liens de version
event-added = Emprunté le { $day }
event-removed = Retiré le { $day }
event-deprecated = Rendu obsolète le { $day }
event-changed = Modifié le { $day }
event-moved = déplacé ici
last-version = dernière version
credit-proposed = <a>proposé</a> par { $person }
credit-accepted = accepté le { $day }
credit-accepted-by = accepté par { $person } le { $day }
compare-with = Comparer avec le { $day }
lineage = Les termes qui se sont remplacés, du plus ancien au plus récent
lineage-caption = Chaque flèche mène au terme qui en a remplacé un autre.
lineage-partial = Seuls les termes les plus proches sont affichés.
lineage-elsewhere = hors de ce registre
lineage-in-use = en usage
described-in = Décrit dans <a>{ $name }</a>
preview-replaced-by = Remplacé par
preview-unknown = Le registre n’a pas de terme { $iri }.

## Statuses

status-recommended = en vigueur
status-superseded = remplacée
status-deprecated = obsolète
status-added = ajout
status-changed = modification
status-reinstated = rétabli
status-removed = supprimé
status-updated = mis à jour
status-error = erreur
status-warning = avertissement
status-inherited-error = erreur héritée
status-open = ouvert
status-in-review = en examen
status-accepted = accepté
status-published = publié
status-rejected = rejeté
status-withdrawn = retiré
status-outdated = dépassé
status-vocabulary = vocabulaire
status-copied = copié
status-left = laissé
status-replaced = remplacé

## Releases and changes

releases = Éditions
trail-releases = éditions
trail-release = édition du { $day }
version-called-release = édition
trail-changes = modifications
atom-feed = Flux Atom
in-use = En usage
new-versions = Nouvelles versions
published-by = Publié par { $person }.
browse-release = Parcourir les termes de cette édition
download-it = La télécharger
its-change-sets = Ses ChangeSets
its-patch = Son RDF Patch
the-comparison = La comparaison
take-it-back = La retirer…
new-warnings =
    { $count ->
        [one] { $count } nouvel avertissement
       *[other] { $count } nouveaux avertissements
    }
warnings-shown = Dix au plus sont affichés par règle. <a>Voir tous ceux qui restent valables.</a>
held-by-release = Les versions de liste qu’elle contient
changes-since = Modifications depuis le <a>{ $day }</a>
first-release = La première édition
changes-to = Modifications jusqu’au { $to }
changes-up-to = Modifications jusqu’au { $to }
changes-between = Modifications du { $from } au { $to }
term-changes-title = { $term } du { $from } au { $to }
term-changes = Ce qui a changé du { $from } au { $to }
term-not-yet = Le terme n’existait pas le { $day }. Il a été ajouté le { $added }.
term-unchanged = Le terme disait la même chose aux deux dates.
term-borrowed-changes = Cette page compare seulement ce que la liste elle-même dit du terme. Les modifications du terme figurent sur sa page dans la liste qui le définit.
no-changes = aucune modification
only-white-space = aucune modification, sauf dans les espaces
count-added =
    { $count ->
        [one] { $count } ajouté
       *[other] { $count } ajoutés
    }
count-changed =
    { $count ->
        [one] { $count } modifié
       *[other] { $count } modifiés
    }
count-deprecated =
    { $count ->
        [one] { $count } obsolète
       *[other] { $count } obsolètes
    }
count-reinstated =
    { $count ->
        [one] { $count } rétabli
       *[other] { $count } rétablis
    }
count-removed =
    { $count ->
        [one] { $count } supprimé
       *[other] { $count } supprimés
    }
count-updated = { $count } mis à jour sans nouvelle version
count-others =
    { $count ->
        [one] { $count } sujet en plus des termes
       *[other] { $count } sujets en plus des termes
    }
undated-subjects =
    { $count ->
        [one] L’historique importé contient aussi des énoncés non datés sur { $count } sujet. Ils ne figurent pas parmi les modifications.
       *[other] L’historique importé contient aussi des énoncés non datés sur { $count } sujets. Ils ne figurent pas parmi les modifications.
    }
most-changes = La plupart des modifications portent sur { $property } : { $count } termes diffèrent sur ce point.
most-changes-alone = La plupart des modifications portent sur { $property } : { $count } termes diffèrent sur ce point, dont { $alone } sur lui seul.
by-kind = Par type de modification, chacune sous le premier qui convient
by-property = Termes modifiés par propriété
its-share = Sa part
change-removed = Supprimés
change-deprecated = Obsolètes
change-reinstated = Rétablis
change-meaning = Libellé, définition ou logique modifiés
change-added = Ajoutés
change-detail = Autrement modifiés
change-updated = Mis à jour sans nouvelle version
change-other = Sujets qui ne sont pas des termes
only-these = Seuls ceux-ci sont affichés : { $which }. <a>Tout afficher.</a>
only-property = les termes qui diffèrent par { $property }
can-break = peut gêner les utilisateurs : { $reasons }
break-type-changed = type modifié
break-domain-changed = domaine modifié
break-range-changed = codomaine modifié
break-parent-changed = parent modifié
break-removed = supprimé
break-deprecated = obsolète
more-differences = Il y a { $count } autres différences, pour lesquelles la place manque.
first-subjects = Cette page contient les { $shown } premiers sujets sur { $count }. La page de l’édition les aura tous.
differences = Différences
differences-counted = { $count } différences
before = Avant
after = Après
only-markup = Seuls le balisage, les espaces ou un lien ont changé.
change-set-of = ChangeSet du { $day }

## Checks

trail-checks = contrôles
findings = Constats
findings-in =
    { $count ->
        [one] { $count } constat dans { $extent }.
       *[other] { $count } constats dans { $extent }.
    }
versions-counted =
    { $count ->
        [one] { $count } version de terme
       *[other] { $count } versions de terme
    }
own-versions = les versions propres du groupe
findings-shown = Les { $count } premiers sont affichés. Le rapport en JSON les contient tous.
links = Liens
trail-links = liens
links-lead =
    { $count ->
        [one] Il y a { $count } lien vers un terme d’un autre vocabulaire de ce registre.
       *[other] Il y a { $count } liens vers des termes d’autres vocabulaires de ce registre.
    }
links-sound =
    { $count ->
        [one] { $count } est valable.
       *[other] { $count } sont valables.
    }
links-unjudged =
    { $count ->
        [one] { $count } alignement n’est pas évalué, car le registre n’a pas le vocabulaire visé.
       *[other] { $count } alignements ne sont pas évalués, car le registre n’a pas les vocabulaires visés.
    }
links-propose =
    { $count ->
        [one] Proposer { $count } remplacement évident
       *[other] Proposer { $count } remplacements évidents
    }
links-unknown = Inconnus
links-deprecated = Obsolètes
links-announced = Obsolescence annoncée
links-changed = Sens modifié
links-near = Il s’agit peut-être de : { $terms }.
link-as-property = l’utilise comme propriété.
link-made = Lié le { $day }.
nothing-new = Les règles ne trouvent rien de nouveau.

## Translations

trail-translations = traductions
translations-lead =
    { $count ->
        [one] Il y a { $count } texte à traduire. Langue source : { $language }.
       *[other] Il y a { $count } textes à traduire. Langue source : { $language }.
    }
translations-rule = Une traduction n’est plus à jour si son texte source a changé depuis qu’elle a été faite ou confirmée.
translations-undated = L’historique importé ne dit pas toujours quand une traduction a été faite. Elle compte alors comme faite le { $day }, et peut être plus ancienne.
translations-none = Rien n’est encore traduit.
up-to-date = À jour
out-of-date = Périmées
missing = Manquantes
translators-sheet = La feuille de traduction :
sheet-with-all = Avec aussi les textes à jour :
translate-in-browser = Traduire dans le navigateur
send-sheet = Renvoyer une feuille
another-language = Une autre langue
language-example = Un code ou un nom, comme uk
language-counts = À jour : { $current }. Périmées : { $outdated }. Manquantes : { $missing }.
source-text = Texte source
translation = Traduction

## Search

search = Recherche
search-button = Rechercher
search-words = Mots
search-hint = Des mots en toute langue, une notation, un identifiant ou un IRI
vocabulary = Vocabulaire
all-vocabularies = Tous les vocabulaires
search-needs-script = Ici, la recherche nécessite JavaScript. Chaque <a>vocabulaire</a> énumère ses termes.
search-best = { $count } termes, dont les { $shown } meilleurs sont affichés
did-you-mean = Vouliez-vous dire { $words } ?
found-formerly = Anciennement : { $text }
found-notation = Notation : { $text }
found-also = Aussi : { $text }

## What scripts say

script-copied = Copié
script-not-copied = Copie impossible
script-search-failed = La recherche est inaccessible.
script-more = Plus…
script-not-loaded = Le chargement a échoué. Réessayer.
script-completions = Complétions
script-completions-counted =
    { $count ->
        [one] { $count } complétion. Tab la choisit.
       *[other] { $count } complétions. Tab en choisit une.
    }

## Errors

error-400 = Requête incorrecte
error-403 = Accès refusé
error-404 = Introuvable
error-500 = Erreur du serveur
error-503 = Service indisponible
error-other = Erreur
missing-page = Le registre n’a rien à l’adresse { $path }.
missing-vocabulary = Aucun vocabulaire ne s’appelle « { $name } ».
missing-term = { $vocabulary } n’a pas de terme nommé « { $name } ».
missing-term-by-then = Le terme « { $name } » a été ajouté après l’édition du { $day }.
missing-release-by-then = { $vocabulary } n’avait pas encore d’édition ; la première date du { $day }.
error-see-now = Voir l’état actuel :
error-near = Vouliez-vous dire l’un de ceux-ci ?

## Proposals

trail-proposals = propositions
proposal-line = N° { $number }, par { $person }
proposal-line-published = N° { $number }, par { $person }, dans l’édition du { $day }
proposal-number = N° { $number }
see-all = Voir les { $count }.
no-proposals = Il n’y a pas de propositions ici.
how-to-propose = Pour en faire une, ouvrez la page d’un terme et choisissez Modifier.
follow-proposals = Suivre les propositions par un flux Atom
propose-a-sheet = Proposer un tableur
translate = Traduire
proposed-by = Proposé par { $person }.
in-release = Elle figure dans l’<a>édition du { $day }</a>.
go-to-discussion = Aller à la discussion.
decision-returned = Elle a été renvoyée par { $person } :
decision-rejected = Elle a été rejetée par { $person } :
confirms =
    { $count ->
        [one] Elle confirme { $count } traduction telle quelle
       *[other] Elle confirme { $count } traductions telles quelles
    }
proposal-refused = En l’état, cette proposition serait refusée.
proposal-mend = Modifiez les termes cités dans les erreurs ci-dessous.
proposal-needless = La dernière édition contient déjà tout cela ; la proposition peut être retirée.
group-refused = Le groupe { $name } ne peut pas recevoir sa version
group-follows = Le groupe { $name } reçoit avec elle une version du { $day }.
action-edited = Modifiée
action-submitted = Soumise
action-accepted = Acceptée
action-returned = Renvoyée
action-rejected = Rejetée
action-withdrawn = Retirée
action-published = Publiée
action-unpublished = Son édition a été retirée
action-by = { $action } par { $person }
actions = Actions
sign-in-to-decide = <a>Connectez-vous</a> pour la modifier ou décider.
conflicts = Conflits
conflicts-with-release = Une édition a modifié les mêmes choses depuis.
conflicts-block = La proposition ne peut être publiée tant que chacun n’est pas réglé.
rivals = Conflits avec d’autres propositions
rivals-same = Une autre proposition modifie les mêmes choses.
rivals-advice = Une seule des deux peut être publiée telle quelle. L’une peut céder maintenant, ou la seconde être réglée après l’édition.
rival = Le n° { $number } est ici en conflit avec le <a>n° { $other }, { $title }</a>, par { $person } ({ $state }).
conflict-name-taken = Un autre terme a été publié sous le nom que cette proposition donne à un nouveau.
conflict-term-gone = L’édition qui a ajouté ce terme a été retirée. S’il est publié à nouveau, ce conflit cesse de lui-même.
conflict-before = C’était
conflict-published = Publié maintenant
conflict-proposed = Proposé
conflict-both = Avec les deux modifications
nothing = rien

## Signing in

sign-in = Se connecter
not-signed-in = Vous n’êtes pas connecté :
nothing-stored = Rien n’a été enregistré :
sign-in-open = Toute personne connectée peut proposer des modifications, et les éditeurs du vocabulaire en décident. Vos propositions sont publiques, avec votre nom, ou votre identifiant si votre compte ne donne pas de nom.
sign-in-lead = Connectez-vous pour modifier ou publier.
sign-in-account = Se connecter avec votre compte
have-a-token = J’ai un jeton
token = Jeton
token-if-any = Seulement si vous vous connectez ainsi
token-from = Fourni par qui gère ce registre
kept-other-tab = Votre saisie est conservée sur cette page. <a>Connectez-vous dans un autre onglet</a>, puis revenez ici.
kept = Votre saisie est conservée sur cette page. Connectez-vous pour la renvoyer.
go-on = Continuer
token-or-link = Donnez votre jeton. Ou, si vous gérez ce serveur, ouvrez dans un autre onglet le lien affiché par <code>verbarium serve --edit</code>.
open-link = Dans un autre onglet, ouvrez le lien affiché par <code>verbarium serve --edit</code>.
link-works-once = Il ne sert qu’une fois. Pour en obtenir un autre, arrêtez la commande avec Ctrl+C et relancez-la.
opened-link = J’ai ouvert le lien
read-only = Ce registre est en lecture seule.
how-to-edit = Pour modifier sur votre ordinateur, lancez le serveur avec <code>verbarium serve --edit</code>. Pour un serveur partagé, exécutez <code>verbarium token create NAME</code> sur sa machine et rechargez cette page.

## Queries

queries-lead = Des questions courantes sur le passé d’un vocabulaire, prêtes à l’emploi.
trail-queries = requêtes
run = Exécuter
query-text = Le texte de la requête
console-prefixes = Les préfixes courants et ceux de chaque vocabulaire sont déjà déclarés.
console-vocabularies = Chaque édition est un graphe nommé, sous l’IRI de sa version de liste.
console-dataset = La requête lit la dernière version de ce jeu de données.
console-history = Le graphe par défaut décrit tous les jeux de données, versions et révisions. Ce que chaque révision ajoute et retire forme des graphes nommés.
query = Requête
view = Vue
explain = Expliquer
examples = Exemples
plan = Plan
answer = Réponse
answer-partial = Voici une partie de { $count } énoncés ; un téléchargement les contient tous.
plan-advice = Les étapes suivent l’ordre dans lequel les lignes les traversent. Une étape en retrait fait partie de celle du dessus. Dans une requête lente, cherchez une étape qui transmet bien plus de lignes qu’elle n’en reçoit.
rows = Lignes : { $count }
rows-partial = Lignes : { $count }, dont les { $shown } premières sont affichées

## The catalogue of queries

query-changes-between = Ce qui a changé entre deux dates
query-changes-between-description = Chaque énoncé qu’une édition a retiré ou ajouté, après la première date et jusqu’à la seconde.
query-release-properties = Propriétés d’une édition
query-release-properties-description = Les propriétés en usage à une date, chacune avec sa version d’alors.
query-release-terms = Termes de chaque édition
query-release-terms-description = La date et les termes de chaque édition, avec le type de chaque terme à l’époque et son obsolescence actuelle.
query-standard-terms = Termes d’une norme à une date
query-standard-terms-description = Chaque terme que contenaient à une date les listes d’une norme ou d’un autre groupe, emprunts compris, avec sa liste et, s’il a des versions, sa version d’alors.
query-successors = Ce qui remplace un terme
query-successors-description = Chaque étape d’un terme à ses successeurs, puis aux leurs, dans quelque liste que ce soit. Ceux à utiliser viennent en premier.
query-term-at = Un terme à une date
query-term-at-description = Ce que dit la version d’alors d’un terme, et s’il était en usage.
query-term-definitions = Définitions d’un terme
query-term-definitions-description = La définition dans chaque version d’un terme, avec sa date de parution.
query-vocabulary-at = Le vocabulaire à une date
query-vocabulary-at-description = Chaque propriété de chaque terme en usage à une date, reconstituée d’après les versions, avec les nœuds anonymes et les annotations d’axiomes.
query-who-changed = Qui a modifié un terme, et pourquoi
query-who-changed-description = Les ChangeSets d’un terme et de ses libellés SKOS-XL, du plus ancien au plus récent. Une première édition n’en a pas.
parameter-vocabulary = La liste ou le groupe, si le registre en a plusieurs
parameter-from = La date après laquelle commencer
parameter-to = La dernière date ; à défaut, la dernière édition
parameter-date = La date ; à défaut, la dernière édition
parameter-term = Le terme : son IRI, un CURIE ou son nom

## Checking data

data-not-checked = Le fichier n’a pas été vérifié :
data-lead = Trouvez les termes obsolètes ou mal orthographiés de vos données, et obtenez une copie où chaque terme obsolète est remplacé par son successeur. Rien d’autre ne change.
data-not-rewritten = Le fichier ne peut pas être réécrit : { $cause }.
data-as-csv = Son tableau est disponible en CSV, sans formules ni mise en forme.
data-download = Télécharger { $name }
data-replaced =
    { $count ->
        [one] { $count } emploi de termes obsolètes y est remplacé.
       *[other] { $count } emplois de termes obsolètes y sont remplacés.
    }
data-replaced-and-left = Emplois de termes obsolètes remplacés : { $count }. À vous de décider : { $left }.
data-read-notes = Lisez <a>les notes</a> avant de l’utiliser.
data-nothing-replaced = Rien ne peut être remplacé sans connaître les données ; il n’y a donc pas de fichier corrigé.
data-used = Employé
data-used-first = Employé, et d’abord à
data-times = { $count } fois
data-on = le { $day }
data-on-or-before = le { $day } ou avant
successor = Successeur
data-suggests = Son responsable suggère { $terms }.
data-unknown = Noms inconnus
data-near = Noms proches
data-first-of = Voici les { $shown } premiers sur { $count }.
data-changed = Sens modifié depuis le { $day }
data-unchanged = Aucun terme du fichier n’a changé de sens.
data-changed-otherwise = Seuls des éléments comme les exemples, les synonymes et les traductions ont changé dans { $terms }.
data-another = Vérifier un autre fichier
file = Fichier
data-kinds = CSV, TSV, un classeur, une archive Darwin Core, du RDF ou une requête SPARQL, jusqu’à { $limit }
data-all = Les chercher tous
data-since = De quand datent les données ?
data-since-help = Facultatif. Indiquez une année, un mois ou un jour, comme 2019 ou 2019-06-30, pour voir quels termes ont changé de sens depuis.
data-ignore = Colonnes à ne pas toucher
data-ignore-help = Facultatif. Si les mots d’une colonne ont été pris pour des termes, indiquez ici son en-tête, un par ligne.
data-check = Vérifier
data-not-kept = Le serveur ne garde rien de votre fichier.

## Datasets and drafts

datasets = Jeux de données
trail-datasets = jeux de données
trail-drafts = brouillons
drafts-lead = Un brouillon est une copie du vocabulaire que tout outil SPARQL peut modifier. Chaque modification est enregistrée, et aucune ne fait partie du vocabulaire avant la publication du brouillon.
datasets-lead = Chaque vocabulaire est un jeu de données, comme chaque brouillon. Leur historique peut être <a>interrogé</a>.
none-yet = Il n’y en a pas encore.
last-change = Dernière modification
draft-of = Brouillon du { $time }
dataset-of = Jeu de données du { $time }
draft-as = comme { $name } { $day }
draft-from = d’après { $name } { $day }
start-draft = Créer un brouillon
start-dataset = Créer un jeu de données
start-answer = La réponse est son adresse. Cette page donne les points d’accès pour le modifier.
dataset-of-vocabulary = C’est le jeu de données d’<a>un vocabulaire</a> ; il ne change que par une édition.
dataset-edit = Pour le modifier, <a>créez un brouillon</a>.
draft-open = Un brouillon de l’édition qui suit celle du <a>{ $day }</a>.
draft-published = Ce brouillon a été publié comme édition du <a>{ $day }</a>.
draft-edited = Il a été modifié depuis, et les différences ci-dessous comprennent des modifications absentes de toute édition.
draft-needs-new = Toute autre modification demande un nouveau brouillon.
draft-outdated = Ce brouillon copie l’édition du { $day }, et une autre a paru depuis ; il ne peut donc pas être publié. Refaites ses modifications dans un nouveau brouillon.
draft-withdrawn = L’édition que copie ce brouillon a été retirée ; il ne peut donc pas être publié. Les différences portent sur la dernière édition.
draft-refused = En l’état, ce brouillon serait refusé.
draft-mend = Corrigez les erreurs ci-dessous.
draft-publish = Publier…
draft-mints =
    { $count ->
        [one] Il créerait { $count } version de terme. Vous confirmez d’abord.
       *[other] Il créerait { $count } versions de terme. Vous confirmez d’abord.
    }
with-token = avec le jeton { $name }
newest-versions = Voici les { $shown } dernières versions sur { $count }.
endpoints = Points d’accès
endpoint-query = Requête SPARQL
endpoint-update = Mise à jour SPARQL, avec un jeton
endpoint-graphs = Dépôt de graphes
endpoint-patches = Correctifs
history-as-data = L’historique en données :
version-number = Version { $number }
trail-version-number = version { $number }
version-before = La version précédente
version-copied = La version qu’elle copie
statements-removed =
    { $count ->
        [one] { $count } énoncé retiré
       *[other] { $count } énoncés retirés
    }
statements-added =
    { $count ->
        [one] { $count } énoncé ajouté
       *[other] { $count } énoncés ajoutés
    }
statements-counted =
    { $count ->
        [one] { $count } énoncé
       *[other] { $count } énoncés
    }
statements-shown = Voici les { $shown } premiers ; le correctif les contient tous.
graphs = Graphes
dataset-empty = Le jeu de données est vide.
default-graph = Le graphe par défaut

## The headings of properties and of lists. Each id is made from the English heading.

heading-label = Libellé
heading-title = Titre
heading-notation = Notation
heading-definition = Définition
heading-also-called = Aussi appelé
heading-broader-synonyms = Synonymes plus larges
heading-narrower-synonyms = Synonymes plus étroits
heading-related-synonyms = Synonymes associés
heading-description = Description
heading-comment = Commentaire
heading-scope = Portée
heading-usage = Usage
heading-notes = Notes
heading-examples = Exemples
heading-broader = Terme générique
heading-subclass-of = Sous-classe de
heading-subproperty-of = Sous-propriété de
heading-narrower = Terme spécifique
heading-related = Associés
heading-members = Membres
heading-used-on = S’applique à
heading-listed-under = Classé sous
heading-values = Valeurs
heading-inverse-of = Inverse de
heading-implied-by-the-chain = Impliqué par la chaîne
heading-equivalent-to = Équivalent à
heading-disjoint-union-of = Union disjointe de
heading-key = Clé
heading-disjoint-with = Disjoint de
heading-same-as = Identique à
heading-exact-match = Correspondance exacte
heading-close-match = Correspondance proche
heading-broader-match = Correspondance plus large
heading-narrower-match = Correspondance plus étroite
heading-related-match = Correspondance associée
heading-cross-references = Renvois
heading-replaces = Remplace
heading-deprecate-on = Obsolète à partir du
heading-replaced-by = Remplacé par
heading-see-also = Voir aussi
heading-type = Type
heading-source = Source
heading-licence = Licence
heading-home-page = Page d’accueil
heading-version = Version
heading-version-iri = IRI de version
heading-top-concepts = Concepts de tête
heading-top-concept-of = Concept de tête de
heading-in-scheme = Dans le schéma
heading-part-of = Partie de
heading-defined-by = Défini par
heading-identifier = Identifiant
heading-former-identifiers = Anciens identifiants
heading-also-found-by = Trouvé aussi par
heading-history-notes = Notes historiques
heading-editors-notes = Notes éditoriales
heading-versions = Versions
heading-version-of = Version de
heading-axioms = Axiomes
heading-axiom = Axiome
heading-created = Créé
heading-modified = Modifié
heading-issued = Paru
heading-date = Date
heading-status = Statut
heading-deprecated = Obsolète
heading-creator = Créateur
heading-contributor = Contributeur
heading-publisher = Éditeur
heading-rights = Droits
heading-subject = Sujet
heading-predicate = Prédicat
heading-object = Objet
heading-has-part = A pour partie
heading-imports = Importe
heading-prior-version = Version précédente
heading-consider = À envisager
heading-preferred-namespace-prefix = Préfixe préféré
heading-preferred-namespace-uri = Espace de noms préféré
heading-addition = Ajout
heading-removal = Retrait
heading-change-reason = Motif de la modification
heading-created-date = Date de création
heading-creator-name = Nom du créateur
heading-subject-of-change = Objet de la modification
heading-preceding-change-set = ChangeSet précédent
heading-about-the-label = À propos du libellé
heading-about-the-definition = À propos de la définition
heading-subclasses = Sous-classes
heading-subproperties = Sous-propriétés
heading-narrower-terms = Termes spécifiques
heading-terms-under-it = Termes en dessous
heading-properties = Propriétés
heading-properties-that-take-it-as-a-value = Propriétés qui le prennent pour valeur
heading-instances = Instances
heading-in-collections = Dans les collections
heading-exact-match-of = Correspondance exacte de
heading-close-match-of = Correspondance proche de
heading-broader-match-of = Correspondance plus large de
heading-narrower-match-of = Correspondance plus étroite de
heading-related-match-of = Correspondance associée de
