### The pages' own words in English. docs/languages.md says how to translate them.

## Dates and lists

# A date has $year, $month and $day as numbers, and $iso in the form 2024-09-30.
date = { $iso }
list-one = { $last }
list-and = { $first } and { $last }
list-or = { $first } or { $last }
link = <a>{ $words }</a>

## The frame of every page

skip-to-content = Skip to the content
skip-to-hierarchy = Skip to the hierarchy
skip-to-terms = Skip to the terms
search-terms = Search terms
site = Site
queries = Queries
check-your-data = Check your data
publish = Publish
language = Language
language-is = Language: { $name }
namesake = Not to be confused with <a>{ $name }</a>.
trail = Trail
table = Table
as-data = As data:
download = Download:
suggest-a-change = Suggest a change
pages = Pages
previous = Previous
next = Next
page-of = Page { $page } of { $pages }
in-list = in { $list }
in-all = { $count } in all
in-all-on = { $count } in all, on { $day }
more-values = { $count } more
first-of-all = These are the first { $shown }. <a>See all { $count }.</a>
terms-counted =
    { $count ->
        [one] { $count } term
       *[other] { $count } terms
    }
details = details

## Another day

as-it-was-on = As it was on
show = Show
past-links = The links on this page lead to things as they were on { $day }. <a>Go back to today.</a>
past-registry = This is the registry as it was on { $day }.
past-vocabulary = This is the vocabulary as it was on { $day }.
past-term = This is the term as it was on { $day }.
future-day = { $day } has not come yet, so this shows what has been published so far.
see-it-now = See it as it is now.
compare-with-today = Compare it with today.
compare = Compare
compare-from = Compare
compare-to = with

## The home page

vocabularies = Vocabularies
home-lead = Every version of every term, with the day it was issued.
home-filter-label = Find a list by its title, name or IRI
home-filter = Find a list
find = Find
home-standards = Standards
home-families = Vocabularies of several lists
home-groups = Groups
home-lists = Term lists
home-empty = Nothing is published yet.
home-start = <a>Start a vocabulary from a spreadsheet</a>, or run <code>verbarium publish</code> on a file.
home-no-match = No list matches. <a>Show them all.</a>
datasets-and-drafts = Datasets and drafts
no-versions = no versions
releases-until =
    { $count ->
        [one] { $count } release to { $day }
       *[other] { $count } releases to { $day }
    }
no-terms = no terms
deprecated-terms-counted =
    { $count ->
        [one] { $count } deprecated term
       *[other] { $count } deprecated terms
    }
borrowed-terms-counted =
    { $count ->
        [one] { $count } borrowed term
       *[other] { $count } borrowed terms
    }
parts-counted =
    { $count ->
        [one] { $count } part
       *[other] { $count } parts
    }

## A vocabulary

moved = This vocabulary has moved.
moved-to = Since { $day } it is <a>{ $name }</a>, at { $namespace }.
part-of-groups = It is part of { $groups }.
borrows-from = It borrows its terms from { $list }.
unversioned = Its terms have no versions.
borrows-elsewhere = It borrows terms that are defined elsewhere.
borrows-in = It borrows terms that are defined elsewhere, in { $namespace }.
lends-to = Some of its terms are borrowed by { $lists }.
release-of = Release of { $day }
release-has-terms = { $release }: { $used } in use, { $deprecated } deprecated.
release-has-no-list = { $release }: it holds no term list.
all-releases = All releases
before-it-moved = Before it moved
checks = Checks
translations = Translations
proposals = Proposals
drafts = Drafts
whole-history = The whole history
with-parts = With all its parts
replacements = What replaces the deprecated terms:
parts = Parts
see-held = See which versions of these each version of the group held.
terms = Terms
add-a-term = Add a term
all-on-one-page = All terms on one page
held = What each version held
held-news = new: { $lists }
held-more = { $names } and { $count } more
held-new = new
held-nothing = It holds no version of a list.
held-earlier = For earlier versions, see <a>all releases</a>.
about-group = About the group
about-list = About the list
filter-by-words = Filter by words
all-types = All types
layout = Layout
as-table = As a table
as-hierarchy = As a hierarchy
apply = Apply
no-term-matches = No term matches.
term = Term
name = Name
asked-for-version = You asked for a version of this term: <a>see { $name }</a>. The term itself says:
chart = Releases over time
chart-step =
    { $count ->
        [one] { $day }: { $used } in use, { $count } new version
       *[other] { $day }: { $used } in use, { $count } new versions
    }
chart-terms = Terms in use
chart-versions = New versions (scale: 0 to { $count })
reference = Reference
trail-reference = reference
reference-lead = Every term, as of the release of { $day }.
contents = Contents
cite = Cite
copy = Copy
copy-citation = Copy the citation
citation-of-release = “{ $title }”, version of { $day }.
citation-of-version = “{ $title }”, version { $version } of { $day }.
citation-of-term = “{ $term }”, in { $title }, version of { $day }.

## The hierarchy

hierarchy = Hierarchy
heading-terms-at-the-top = Terms at the top
kind-classes = Classes
kind-properties = Properties
kind-concepts = Concepts
kind-collections = Collections
kind-instances = Instances
kind-others = Other terms
kind-all = Terms
kind-deprecated = Deprecated terms
paths = Paths from the top
other-paths = Some of its other paths
more-paths =
    { $count ->
        [one] { $count } more path
       *[other] { $count } more paths
    }
path-goes-on = The path goes on further up.

## A term

edit = Edit
version-of = Version of { $day }
trail-version = version of { $day }
superseded = This version is superseded.
see-term-now = See the term as it is now.
stopped-borrowing = { $list } stopped borrowing this term on { $day }.
borrowed-here = This page shows how { $list } uses a term that it borrows.
borrowed-version = The list holds the version of { $day }, and the term has changed since.
see-lender = For the term itself, see { $term }.
term-deprecated = This term is deprecated.
deprecation-announced = This term will be deprecated on or after { $day }.
deprecated-since = It has been since { $day }.
deprecated-from-start = It already was when its history began, on { $day }.
no-successor = No term replaces it.
replaced-by = It is replaced by { $terms }.
replaced-in-turn = That has been replaced in turn; use { $terms }.
consider = The vocabulary suggests that you consider { $terms }.
replaces = It replaces { $terms }.
changes-proposed =
    { $count ->
        [one] A change to this term is proposed:
       *[other] Changes to this term are proposed:
    }
proposal-by = { $title }, by { $person } ({ $state })
what-list-says = What the list says
other-languages =
    { $count ->
        [one] In { $count } other language
       *[other] In { $count } other languages
    }
outdated-mark = may be out of date
outdated-explanation = The text that this translates has changed since.
inherited-from = Inherited from { $class }
properties-counted =
    { $count ->
        [one] { $count } property
       *[other] { $count } properties
    }
property = Property
borrowed-by = Borrowed by
also-borrowed-by = Also borrowed by
adds-no-notes = It adds no notes.
history = History
former-iri = Its IRI was { $iri }.
another-day = Another day
dates-and-links = Dates and version links
event-added = Borrowed on { $day }
event-removed = Left out on { $day }
event-deprecated = Deprecated on { $day }
event-changed = Changed on { $day }
event-moved = moved here
last-version = last version
credit-proposed = <a>proposed</a> by { $person }
credit-accepted = accepted on { $day }
credit-accepted-by = accepted by { $person } on { $day }
compare-with = Compare with { $day }
lineage = The terms that replaced each other, from the oldest to the newest
lineage-caption = Each arrow leads to the term that replaced another.
lineage-partial = Only the nearest terms are shown.
lineage-elsewhere = not in this registry
lineage-in-use = in use
described-in = Described in <a>{ $name }</a>
preview-replaced-by = Replaced by
preview-unknown = The registry has no term { $iri }.

## Statuses

status-recommended = recommended
status-superseded = superseded
status-deprecated = deprecated
status-added = added
status-changed = changed
status-reinstated = reinstated
status-removed = removed
status-updated = updated
status-error = error
status-warning = warning
status-inherited-error = inherited error
status-open = open
status-in-review = in review
status-accepted = accepted
status-published = published
status-rejected = rejected
status-withdrawn = withdrawn
status-outdated = outdated
status-vocabulary = vocabulary
status-copied = copied
status-left = left
status-replaced = replaced

## Releases and changes

releases = Releases
trail-releases = releases
trail-release = release of { $day }
version-called-release = release
trail-changes = changes
atom-feed = Atom feed
in-use = In use
new-versions = New versions
published-by = Published by { $person }.
browse-release = Browse the terms of this release
download-it = Download it
its-change-sets = Its ChangeSets
its-patch = Its RDF Patch
the-comparison = The comparison
take-it-back = Take it back…
new-warnings =
    { $count ->
        [one] { $count } new warning
       *[other] { $count } new warnings
    }
warnings-shown = Up to ten of each rule are shown. <a>See all that still hold.</a>
held-by-release = The list versions that it holds
changes-since = Changes since <a>{ $day }</a>
first-release = The first release
changes-to = Changes to { $to }
changes-up-to = Changes up to { $to }
changes-between = Changes from { $from } to { $to }
term-changes-title = { $term } from { $from } to { $to }
term-changes = What changed from { $from } to { $to }
term-not-yet = The term did not exist on { $day }. It was added on { $added }.
term-unchanged = The term said the same on both days.
term-borrowed-changes = This page compares only what the list itself says about the term. The term’s own changes are on its page in the list that defines it.
no-changes = no changes
only-white-space = no changes, except in white space
count-added = { $count } added
count-changed = { $count } changed
count-deprecated = { $count } deprecated
count-reinstated = { $count } reinstated
count-removed = { $count } removed
count-updated = { $count } updated with no new version
count-others =
    { $count ->
        [one] { $count } subject besides the terms
       *[other] { $count } subjects besides the terms
    }
undated-subjects =
    { $count ->
        [one] The imported history also has statements about { $count } subject that have no date. They are not shown as changes.
       *[other] The imported history also has statements about { $count } subjects that have no date. They are not shown as changes.
    }
most-changes = Most of the changes are to { $property }: { $count } terms differ in that.
most-changes-alone = Most of the changes are to { $property }: { $count } terms differ in that, and { $alone } in nothing else.
by-kind = By kind of change, each under the first that fits
by-property = Changed terms by property
its-share = Its share
change-removed = Removed
change-deprecated = Deprecated
change-reinstated = Reinstated
change-meaning = Changed in label, definition or logic
change-added = Added
change-detail = Changed in other ways
change-updated = Updated with no new version
change-other = Subjects that are not terms
only-these = Only these are shown: { $which }. <a>Show all.</a>
only-property = terms that differ in { $property }
can-break = can break users: { $reasons }
break-type-changed = type changed
break-domain-changed = domain changed
break-range-changed = range changed
break-parent-changed = parent changed
break-removed = removed
break-deprecated = deprecated
more-differences = It has { $count } more differences, which this page has no room for.
first-subjects = This page has room for the first { $shown } of { $count } subjects. The release's page will have them all.
differences = Differences
differences-counted = { $count } differences
before = Before
after = After
only-markup = Only its markup, its spacing or a link changed.
change-set-of = ChangeSet of { $day }

## Checks

trail-checks = checks
findings = Findings
findings-in =
    { $count ->
        [one] { $count } finding in { $extent }.
       *[other] { $count } findings in { $extent }.
    }
versions-counted =
    { $count ->
        [one] { $count } term version
       *[other] { $count } term versions
    }
own-versions = the group's own versions
findings-shown = The first { $count } are shown. The report in JSON has them all.
links = Links
trail-links = links
links-lead =
    { $count ->
        [one] There is { $count } link to a term of another vocabulary in this registry.
       *[other] There are { $count } links to terms of other vocabularies in this registry.
    }
links-sound =
    { $count ->
        [one] { $count } is sound.
       *[other] { $count } are sound.
    }
links-unjudged =
    { $count ->
        [one] { $count } mapping is not judged, because the registry lacks the vocabulary that it leads to.
       *[other] { $count } mappings are not judged, because the registry lacks the vocabularies that they lead to.
    }
links-propose =
    { $count ->
        [one] Propose { $count } clear replacement
       *[other] Propose { $count } clear replacements
    }
links-unknown = Unknown
links-deprecated = Deprecated
links-announced = Announced for deprecation
links-changed = Changed in meaning
links-near = Perhaps this is meant: { $terms }.
link-as-property = uses it as a property.
link-made = Linked on { $day }.
nothing-new = The rules find nothing new.

## Translations

trail-translations = translations
translations-lead =
    { $count ->
        [one] There is { $count } text to translate from { $language }.
       *[other] There are { $count } texts to translate from { $language }.
    }
translations-rule = A translation is out of date if its source text has changed since it was made or confirmed.
translations-undated = The imported history may not say when a translation was made. It then counts as made on { $day }, and may be older.
translations-none = Nothing is translated yet.
up-to-date = Up to date
out-of-date = Out of date
missing = Missing
translators-sheet = The translator's sheet:
sheet-with-all = With the texts that are up to date too:
translate-in-browser = Translate in the browser
send-sheet = Send a sheet back
another-language = Another language
language-example = A tag or a name, such as uk
language-counts = Up to date: { $current }. Out of date: { $outdated }. Missing: { $missing }.
source-text = Source text
translation = Translation

## Search

search = Search
search-button = Search
search-words = Words
search-hint = Words in any language, a notation, an id or an IRI
vocabulary = Vocabulary
all-vocabularies = All vocabularies
search-needs-script = Search needs JavaScript here. Each <a>vocabulary</a> lists its terms.
search-best = { $count } terms, of which the best { $shown } are shown
did-you-mean = Did you mean { $words }?
found-formerly = Formerly: { $text }
found-notation = Notation: { $text }
found-also = Also: { $text }

## What scripts say

script-copied = Copied
script-not-copied = Could not copy
script-search-failed = Search cannot be reached.
script-more = More…
script-not-loaded = This did not load. Try again.
script-completions = Completions
script-completions-counted =
    { $count ->
        [one] { $count } completion. Tab takes it.
       *[other] { $count } completions. Tab takes one.
    }

## Errors

error-400 = Bad Request
error-403 = Forbidden
error-404 = Not Found
error-500 = Internal Server Error
error-503 = Service Unavailable
error-other = Error
missing-page = the registry has nothing at { $path }
missing-vocabulary = there is no vocabulary named "{ $name }"
missing-term = { $vocabulary } has no term named "{ $name }"
missing-term-by-then = the term "{ $name }" was added after the release of { $day }
missing-release-by-then = { $vocabulary } had no release by then; its first is of { $day }
error-see-now = See it as it is now:
error-near = Did you mean one of these?

## Proposals

trail-proposals = proposals
proposal-line = No. { $number }, by { $person }
proposal-line-published = No. { $number }, by { $person }, in the release of { $day }
proposal-number = No. { $number }
see-all = See all { $count }.
no-proposals = There are no proposals here.
how-to-propose = To make one, open a term's page and choose Edit.
follow-proposals = Follow the proposals as an Atom feed
propose-a-sheet = Propose a spreadsheet
translate = Translate
proposed-by = Proposed by { $person }.
in-release = It is in the <a>release of { $day }</a>.
go-to-discussion = Go to the discussion.
decision-returned = It was returned by { $person }:
decision-rejected = It was rejected by { $person }:
confirms =
    { $count ->
        [one] It confirms { $count } translation as it stands
       *[other] It confirms { $count } translations as they stand
    }
proposal-refused = As it is, this proposal would be refused.
proposal-mend = Edit the terms that the errors below name.
proposal-needless = The newest release already has all of this, so the proposal can be withdrawn.
group-refused = The group { $name } cannot get its version
group-follows = The group { $name } gets a version of { $day } with it.
action-edited = Edited
action-submitted = Submitted
action-accepted = Accepted
action-returned = Returned
action-rejected = Rejected
action-withdrawn = Withdrawn
action-published = Published
action-unpublished = Its release was taken back
action-by = { $action } by { $person }
actions = Actions
sign-in-to-decide = <a>Sign in</a> to edit it or to decide.
conflicts = Conflicts
conflicts-with-release = A release has changed the same things since.
conflicts-block = The proposal cannot be published until each of these is settled.
rivals = Conflicts with other proposals
rivals-same = Another proposal changes the same things.
rivals-advice = Only one of the two can be published as it is. One can give way now, or the later one can be settled after the release.
rival = No. { $number } conflicts here with <a>No. { $other }, { $title }</a>, by { $person } ({ $state }).
conflict-name-taken = Another term has been published under the name that this proposal gives to a new one.
conflict-term-gone = The release that added this term has been taken back. If the term is published again, this conflict ends by itself.
conflict-before = It was
conflict-published = Now published
conflict-proposed = Proposed
conflict-both = With both changes
nothing = nothing

## Signing in

sign-in = Sign in
not-signed-in = You are not signed in:
nothing-stored = Nothing was stored:
sign-in-open = Anyone who signs in may suggest changes, and the vocabulary's publishers decide on them. Your suggestions are public, with your name, or with your id if your account gives no name.
sign-in-lead = Sign in to edit or to publish.
sign-in-account = Sign in with your account
have-a-token = I have a token
token = Token
token-if-any = Only if you sign in with one
token-from = From whoever runs this registry
kept-other-tab = What you typed is kept on this page. <a>Sign in with your account in another tab</a>, and then come back here.
kept = What you typed is kept on this page. Sign in, and you can send it again.
go-on = Go on
token-or-link = Give your token. Or, if you run this server yourself, open in another tab the link that <code>verbarium serve --edit</code> printed.
open-link = In another tab, open the link that <code>verbarium serve --edit</code> printed.
link-works-once = It works once. For a new one, stop that command with Ctrl+C and run it again.
opened-link = I have opened the link
read-only = This registry is read-only.
how-to-edit = To edit on your own computer, start the server with <code>verbarium serve --edit</code>. For a shared server, run <code>verbarium token create NAME</code> on its machine, and reload this page.

## Queries

queries-lead = Common questions about a vocabulary's past, ready to run.
trail-queries = queries
run = Run
query-text = The query's text
console-prefixes = The common prefixes and each vocabulary's own are declared for you.
console-vocabularies = Each release is a named graph, under its list version's IRI.
console-dataset = The query reads this dataset's newest version.
console-history = The default graph describes all datasets, versions and revisions. What each revision asserts and retracts are named graphs.
query = Query
view = View
explain = Explain
examples = Examples
plan = Plan
answer = Answer
answer-partial = This is a part of { $count } statements; a download has them all.
plan-advice = The steps are in the order in which rows pass through them. An indented step is part of the one above it. In a slow query, look for a step that passes on far more rows than it was given.
rows = Rows: { $count }
rows-partial = Rows: { $count }, of which the first { $shown } are shown

## The catalogue of queries. The English texts must be those in the queries' files.

query-changes-between = What changed between two days
query-changes-between-description = Each statement that a release removed or added, after the first day and up to the second.
query-release-properties = Properties in a release
query-release-properties-description = The properties that were in use on a day, each with its version of that day.
query-release-terms = Terms of every release
query-release-terms-description = Each release's date and terms, with each term's type then and whether it is deprecated now.
query-standard-terms = Terms of a standard on a day
query-standard-terms-description = Every term that the lists of a standard or of another group held on a day, borrowed ones included. Each comes with the list that held it, and with its version of that day if it has versions.
query-successors = What replaces a term
query-successors-description = Each step from a term to its successors, and theirs in turn, in whichever list they are. The ones to use come first.
query-term-at = A term on a day
query-term-at-description = What a term's version of that day says, and whether the term was in use then.
query-term-definitions = Definitions of a term
query-term-definitions-description = The definition in each version of a term, and the day that version was issued.
query-vocabulary-at = The vocabulary on a day
query-vocabulary-at-description = Every property of every term that was in use on a day, rebuilt from the term versions, with blank nodes and axiom annotations.
query-who-changed = Who changed a term, and why
query-who-changed-description = The ChangeSets of a term and of its SKOS-XL labels, oldest first. A first release has none.
parameter-vocabulary = The list or group, if the registry has several
parameter-from = The day after which to start
parameter-to = The last day; the newest release if left out
parameter-date = The day; the newest release if left out
parameter-term = The term: its IRI, a CURIE or its name

## Checking data

data-not-checked = The file was not checked:
data-lead = Find the deprecated and misspelt terms in your data, and get a copy in which each deprecated term is replaced by its successor. Nothing else in the file changes.
data-not-rewritten = The file cannot be rewritten, because { $cause }.
data-as-csv = Its table can be had as CSV, without formulas and formatting.
data-download = Download { $name }
data-replaced =
    { $count ->
        [one] It has { $count } use of deprecated terms replaced.
       *[other] It has { $count } uses of deprecated terms replaced.
    }
data-replaced-and-left =
    { $count ->
        [one] It has { $count } use of deprecated terms replaced, and { $left } left for you to decide.
       *[other] It has { $count } uses of deprecated terms replaced, and { $left } left for you to decide.
    }
data-read-notes = Read <a>the notes</a> before you use it.
data-nothing-replaced = Nothing can be replaced without someone who knows the data, so there is no mended file.
data-used = Used
data-used-first = Used, and first at
data-times =
    { $count ->
        [one] { $count } time
       *[other] { $count } times
    }
data-on = on { $day }
data-on-or-before = on or before { $day }
successor = Successor
data-suggests = Its maintainer suggests { $terms }.
data-unknown = Unknown names
data-near = Near names
data-first-of = These are the first { $shown } of { $count }.
data-changed = Changed in meaning since { $day }
data-unchanged = None of the file's terms has changed in meaning.
data-changed-otherwise = Only such things as examples, synonyms and translations have changed in { $terms }.
data-another = Check another file
file = File
data-kinds = CSV, TSV, a workbook, a Darwin Core Archive, RDF or a SPARQL query, of up to { $limit }
data-all = Look for all of them
data-since = When was the data made?
data-since-help = Optional. Give a year, a month or a day, such as 2019 or 2019-06-30, to see which terms have changed in meaning since.
data-ignore = Columns to leave alone
data-ignore-help = Optional. If a column's own words were taken for terms, give its header here. Give one on each line.
data-check = Check
data-not-kept = The server keeps nothing of your file.

## Datasets and drafts

datasets = Datasets
trail-datasets = datasets
trail-drafts = drafts
drafts-lead = A draft is a copy of the vocabulary that any SPARQL tool can edit. Every edit is recorded, and none is part of the vocabulary until the draft is published.
datasets-lead = Each vocabulary is a dataset, and so is each draft. Their history can be <a>queried</a>.
none-yet = There are none yet.
last-change = Last change
draft-of = Draft of { $time }
dataset-of = Dataset of { $time }
draft-as = as { $name } { $day }
draft-from = from { $name } { $day }
start-draft = Start a draft
start-dataset = Start a dataset
start-answer = The answer is its address. That page gives the endpoints to edit it by.
dataset-of-vocabulary = This is the dataset of <a>a vocabulary</a>, so it changes only by a release.
dataset-edit = To edit it, <a>start a draft</a>.
draft-open = A draft of the release after <a>{ $day }</a>.
draft-published = This draft was published as the release of <a>{ $day }</a>.
draft-edited = It has been edited since, and the differences below include edits that are in no release.
draft-needs-new = Further changes need a new draft.
draft-outdated = This draft copies the release of { $day }, and there has been another since, so it cannot be published. Make its changes in a new draft.
draft-withdrawn = The release that this draft copies was withdrawn, so it cannot be published. The differences are from the newest release.
draft-refused = As it is, this draft would be refused.
draft-mend = Mend the errors below.
draft-publish = Publish…
draft-mints =
    { $count ->
        [one] It would mint { $count } term version. You confirm first.
       *[other] It would mint { $count } term versions. You confirm first.
    }
with-token = with the token { $name }
newest-versions = These are the newest { $shown } of { $count } versions.
endpoints = Endpoints
endpoint-query = SPARQL query
endpoint-update = SPARQL update, with a token
endpoint-graphs = Graph store
endpoint-patches = Patches
history-as-data = The history as data:
version-number = Version { $number }
trail-version-number = version { $number }
version-before = The version before
version-copied = The version that it copies from
statements-removed =
    { $count ->
        [one] { $count } statement removed
       *[other] { $count } statements removed
    }
statements-added =
    { $count ->
        [one] { $count } statement added
       *[other] { $count } statements added
    }
statements-counted =
    { $count ->
        [one] { $count } statement
       *[other] { $count } statements
    }
statements-shown = These are the first { $shown }; the patch has them all.
graphs = Graphs
dataset-empty = The dataset is empty.
default-graph = The default graph

## The headings of properties and of lists. Each id is made from the English heading.

heading-label = Label
heading-title = Title
heading-notation = Notation
heading-definition = Definition
heading-also-called = Also called
heading-broader-synonyms = Broader synonyms
heading-narrower-synonyms = Narrower synonyms
heading-related-synonyms = Related synonyms
heading-description = Description
heading-comment = Comment
heading-scope = Scope
heading-usage = Usage
heading-notes = Notes
heading-examples = Examples
heading-broader = Broader
heading-subclass-of = Subclass of
heading-subproperty-of = Subproperty of
heading-narrower = Narrower
heading-related = Related
heading-members = Members
heading-used-on = Used on
heading-listed-under = Listed under
heading-values = Values
heading-inverse-of = Inverse of
heading-implied-by-the-chain = Implied by the chain
heading-equivalent-to = Equivalent to
heading-disjoint-union-of = Disjoint union of
heading-key = Key
heading-disjoint-with = Disjoint with
heading-same-as = Same as
heading-exact-match = Exact match
heading-close-match = Close match
heading-broader-match = Broader match
heading-narrower-match = Narrower match
heading-related-match = Related match
heading-cross-references = Cross-references
heading-replaces = Replaces
heading-deprecate-on = Deprecate on
heading-replaced-by = Replaced by
heading-see-also = See also
heading-type = Type
heading-source = Source
heading-licence = Licence
heading-home-page = Home page
heading-version = Version
heading-version-iri = Version IRI
heading-top-concepts = Top concepts
heading-top-concept-of = Top concept of
heading-in-scheme = In scheme
heading-part-of = Part of
heading-defined-by = Defined by
heading-identifier = Identifier
heading-former-identifiers = Former identifiers
heading-also-found-by = Also found by
heading-history-notes = History notes
heading-editors-notes = Editors' notes
heading-versions = Versions
heading-version-of = Version of
heading-axioms = Axioms
heading-axiom = Axiom
heading-created = Created
heading-modified = Modified
heading-issued = Issued
heading-date = Date
heading-status = Status
heading-deprecated = Deprecated
heading-creator = Creator
heading-contributor = Contributor
heading-publisher = Publisher
heading-rights = Rights
heading-subject = Subject
heading-predicate = Predicate
heading-object = Object
heading-has-part = Has part
heading-imports = Imports
heading-prior-version = Prior version
heading-consider = Consider
heading-preferred-namespace-prefix = Preferred namespace prefix
heading-preferred-namespace-uri = Preferred namespace uri
heading-addition = Addition
heading-removal = Removal
heading-change-reason = Change reason
heading-created-date = Created date
heading-creator-name = Creator name
heading-subject-of-change = Subject of change
heading-preceding-change-set = Preceding change set
heading-about-the-label = About the label
heading-about-the-definition = About the definition
heading-subclasses = Subclasses
heading-subproperties = Subproperties
heading-narrower-terms = Narrower terms
heading-terms-under-it = Terms under it
heading-properties = Properties
heading-properties-that-take-it-as-a-value = Properties that take it as a value
heading-instances = Instances
heading-in-collections = In collections
heading-exact-match-of = Exact match of
heading-close-match-of = Close match of
heading-broader-match-of = Broader match of
heading-narrower-match-of = Narrower match of
heading-related-match-of = Related match of
