### The pages' own words in Spanish. They are model-translated from en.ftl.

## Dates and lists

date =
    { $day } de { $month ->
        [1] enero
        [2] febrero
        [3] marzo
        [4] abril
        [5] mayo
        [6] junio
        [7] julio
        [8] agosto
        [9] septiembre
        [10] octubre
        [11] noviembre
       *[12] diciembre
    } de { $year }
list-one = { $last }
list-and = { $first } y { $last }
list-or = { $first } o { $last }
link = <a>{ $words }</a>

## The frame of every page

skip-to-content = Saltar al contenido
skip-to-hierarchy = Saltar a la jerarquía
skip-to-terms = Saltar a los términos
search-terms = Buscar términos
site = Sitio
queries = Consultas
check-your-data = Comprobar sus datos
publish = Publicar
language = Idioma
language-is = Idioma: { $name }
namesake = No debe confundirse con <a>{ $name }</a>.
trail = Ruta
table = Tabla
as-data = Como datos:
download = Descargar:
suggest-a-change = Proponer un cambio
pages = Páginas
previous = Anterior
next = Siguiente
page-of = Página { $page } de { $pages }
in-list = en { $list }
in-all = { $count } en total
in-all-on = { $count } en total, el { $day }
more-values = { $count } más
first-of-all = Estos son los primeros { $shown }. <a>Ver los { $count }.</a>
terms-counted =
    { $count ->
        [one] { $count } término
       *[other] { $count } términos
    }
details = detalles

## Another day

as-it-was-on = Estado a fecha de
show = Mostrar
past-links = Los enlaces de esta página llevan al estado del { $day }. <a>Volver a hoy.</a>
past-registry = Este es el registro tal como era el { $day }.
past-vocabulary = Este es el vocabulario tal como era el { $day }.
past-term = Este es el término tal como era el { $day }.
future-day = El { $day } aún no ha llegado; esto muestra lo publicado hasta ahora.
see-it-now = Ver el estado actual.
compare-with-today = Comparar con hoy.
compare = Comparar
compare-from = Comparar
compare-to = con

## The home page

vocabularies = Vocabularios
home-lead = Cada versión de cada término, con su fecha de publicación.
home-filter-label = Buscar una lista por su título, nombre o IRI
home-filter = Buscar una lista
find = Buscar
home-standards = Normas
home-families = Vocabularios de varias listas
home-groups = Grupos
home-lists = Listas de términos
home-empty = Aún no se ha publicado nada.
home-start = <a>Cree un vocabulario a partir de una hoja de cálculo</a> o ejecute <code>verbarium publish</code> con un archivo.
home-no-match = Ninguna lista coincide. <a>Mostrar todas.</a>
datasets-and-drafts = Conjuntos de datos y borradores
no-versions = sin versiones
releases-until =
    { $count ->
        [one] { $count } edición hasta el { $day }
       *[other] { $count } ediciones hasta el { $day }
    }
no-terms = sin términos
deprecated-terms-counted =
    { $count ->
        [one] { $count } término obsoleto
       *[other] { $count } términos obsoletos
    }
borrowed-terms-counted =
    { $count ->
        [one] { $count } término prestado
       *[other] { $count } términos prestados
    }
parts-counted =
    { $count ->
        [one] { $count } parte
       *[other] { $count } partes
    }

## A vocabulary

moved = Este vocabulario se ha trasladado.
moved-to = Desde el { $day } es <a>{ $name }</a>, en { $namespace }.
part-of-groups = Forma parte de { $groups }.
borrows-from = Toma prestados sus términos de { $list }.
unversioned = Sus términos no tienen versiones.
borrows-elsewhere = Toma prestados términos definidos en otro lugar.
borrows-in = Toma prestados términos definidos en otro lugar, en { $namespace }.
lends-to = Algunos de sus términos son tomados prestados por { $lists }.
release-of = Edición del { $day }
release-has-terms = { $release }: { $used } en uso, obsoletos: { $deprecated }.
release-has-no-list = { $release }: no contiene ninguna lista de términos.
all-releases = Todas las ediciones
before-it-moved = Antes del traslado
checks = Comprobaciones
translations = Traducciones
proposals = Propuestas
drafts = Borradores
whole-history = Todo el historial
with-parts = Con todas sus partes
replacements = Lo que sustituye a los términos obsoletos:
parts = Partes
see-held = Ver qué versiones contenía cada versión del grupo.
terms = Términos
add-a-term = Añadir un término
all-on-one-page = Todos los términos en una página
held = Lo que contenía cada versión
held-news = nuevo: { $lists }
held-more = { $names } y { $count } más
held-new = nuevo
held-nothing = No contiene ninguna versión de una lista.
held-earlier = Para versiones anteriores, vea <a>todas las ediciones</a>.
about-group = Acerca del grupo
about-list = Acerca de la lista
filter-by-words = Filtrar por palabras
all-types = Todos los tipos
layout = Presentación
as-table = Como tabla
as-hierarchy = Como jerarquía
apply = Aplicar
no-term-matches = Ningún término coincide.
term = Término
name = Nombre
asked-for-version = Ha pedido una versión de este término: <a>vea { $name }</a>. El propio término dice:
chart = Ediciones a lo largo del tiempo
chart-step =
    { $count ->
        [one] { $day }: { $used } en uso, { $count } versión nueva
       *[other] { $day }: { $used } en uso, { $count } versiones nuevas
    }
chart-terms = Términos en uso
chart-versions = Versiones nuevas (escala: de 0 a { $count })
reference = Referencia
trail-reference = referencia
reference-lead = Todos los términos, según la edición del { $day }.
contents = Contenido
cite = Citar
copy = Copiar
copy-citation = Copiar la cita
citation-of-release = «{ $title }», versión del { $day }.
citation-of-version = «{ $title }», versión { $version } del { $day }.
citation-of-term = «{ $term }», en { $title }, versión del { $day }.

## The hierarchy

hierarchy = Jerarquía
heading-terms-at-the-top = Términos superiores
kind-classes = Clases
kind-properties = Propiedades
kind-concepts = Conceptos
kind-collections = Colecciones
kind-instances = Instancias
kind-others = Otros términos
kind-all = Términos
kind-deprecated = Términos obsoletos
paths = Rutas desde arriba
other-paths = Algunas de sus otras rutas
more-paths =
    { $count ->
        [one] { $count } ruta más
       *[other] { $count } rutas más
    }
path-goes-on = La ruta sigue más arriba.

## A term

edit = Editar
version-of = Versión del { $day }
trail-version = versión del { $day }
superseded = Esta versión ha sido sustituida.
see-term-now = Ver el término en su estado actual.
stopped-borrowing = { $list } dejó de tomar prestado este término el { $day }.
borrowed-here = Esta página muestra cómo usa { $list } un término prestado.
borrowed-version = La lista contiene la versión del { $day }, y el término ha cambiado desde entonces.
see-lender = Para el propio término, vea { $term }.
term-deprecated = Este término está obsoleto.
deprecation-announced = Este término quedará obsoleto el { $day } o después.
deprecated-since = Lo está desde el { $day }.
deprecated-from-start = Ya lo estaba al comienzo de su historial, el { $day }.
no-successor = Ningún término lo sustituye.
replaced-by = Ha sido sustituido por { $terms }.
replaced-in-turn = Este ha sido sustituido a su vez; use { $terms }.
consider = El vocabulario sugiere considerar { $terms }.
replaces = Sustituye a { $terms }.
changes-proposed =
    { $count ->
        [one] Se ha propuesto un cambio de este término:
       *[other] Se han propuesto cambios de este término:
    }
proposal-by = { $title }, de { $person } ({ $state })
what-list-says = Lo que dice la lista
other-languages =
    { $count ->
        [one] En { $count } idioma más
       *[other] En { $count } idiomas más
    }
outdated-mark = puede estar desactualizada
outdated-explanation = El texto traducido ha cambiado desde entonces.
inherited-from = Heredado de { $class }
properties-counted =
    { $count ->
        [one] { $count } propiedad
       *[other] { $count } propiedades
    }
property = Propiedad
borrowed-by = Tomado prestado por
also-borrowed-by = También tomado prestado por
adds-no-notes = No añade notas.
history = Historial
former-iri = Su IRI era { $iri }.
another-day = Otro día
dates-and-links = Fechas y enlaces de versión
event-added = Tomado prestado el { $day }
event-removed = Omitido el { $day }
event-deprecated = Declarado obsoleto el { $day }
event-changed = Modificado el { $day }
event-moved = trasladado aquí
last-version = última versión
credit-proposed = <a>propuesto</a> por { $person }
credit-accepted = aceptado el { $day }
credit-accepted-by = aceptado por { $person } el { $day }
compare-with = Comparar con el { $day }
lineage = Los términos que se han sustituido, del más antiguo al más reciente
lineage-caption = Cada flecha lleva al término que sustituyó a otro.
lineage-partial = Solo se muestran los términos más cercanos.
lineage-elsewhere = fuera de este registro
lineage-in-use = en uso
described-in = Descrito en <a>{ $name }</a>
preview-replaced-by = Sustituido por
preview-unknown = El registro no tiene el término { $iri }.

## Statuses

status-recommended = vigente
status-superseded = sustituida
status-deprecated = obsoleto
status-added = alta
status-changed = cambio
status-reinstated = restablecido
status-removed = eliminado
status-updated = actualizado
status-error = error
status-warning = advertencia
status-inherited-error = error heredado
status-open = abierto
status-in-review = en revisión
status-accepted = aceptado
status-published = publicado
status-rejected = rechazado
status-withdrawn = retirado
status-outdated = desfasado
status-vocabulary = vocabulario
status-copied = copiado
status-left = sin cambiar
status-replaced = sustituido

## Releases and changes

releases = Ediciones
trail-releases = ediciones
trail-release = edición del { $day }
version-called-release = edición
trail-changes = cambios
atom-feed = Canal Atom
in-use = En uso
new-versions = Versiones nuevas
published-by = Publicado por { $person }.
browse-release = Explorar los términos de esta edición
download-it = Descargarla
its-change-sets = Sus ChangeSets
its-patch = Su RDF Patch
the-comparison = La comparación
take-it-back = Retirarla…
new-warnings =
    { $count ->
        [one] { $count } advertencia nueva
       *[other] { $count } advertencias nuevas
    }
warnings-shown = Se muestran hasta diez de cada regla. <a>Ver todas las que siguen vigentes.</a>
held-by-release = Las versiones de lista que contiene
changes-since = Cambios desde el <a>{ $day }</a>
first-release = La primera edición
changes-to = Cambios hasta el { $to }
changes-up-to = Cambios hasta el { $to }
changes-between = Cambios del { $from } al { $to }
term-changes-title = { $term } del { $from } al { $to }
term-changes = Lo que cambió del { $from } al { $to }
term-not-yet = El término no existía el { $day }. Se añadió el { $added }.
term-unchanged = El término decía lo mismo en ambas fechas.
term-borrowed-changes = Esta página compara solo lo que la propia lista dice del término. Los cambios del término están en su página de la lista que lo define.
no-changes = sin cambios
only-white-space = sin cambios, salvo en los espacios
count-added =
    { $count ->
        [one] { $count } añadido
       *[other] { $count } añadidos
    }
count-changed =
    { $count ->
        [one] { $count } modificado
       *[other] { $count } modificados
    }
count-deprecated =
    { $count ->
        [one] { $count } obsoleto
       *[other] { $count } obsoletos
    }
count-reinstated =
    { $count ->
        [one] { $count } restablecido
       *[other] { $count } restablecidos
    }
count-removed =
    { $count ->
        [one] { $count } eliminado
       *[other] { $count } eliminados
    }
count-updated =
    { $count ->
        [one] { $count } actualizado sin versión nueva
       *[other] { $count } actualizados sin versión nueva
    }
count-others =
    { $count ->
        [one] { $count } sujeto además de los términos
       *[other] { $count } sujetos además de los términos
    }
undated-subjects =
    { $count ->
        [one] El historial importado también tiene enunciados sin fecha sobre { $count } sujeto. No se muestran como cambios.
       *[other] El historial importado también tiene enunciados sin fecha sobre { $count } sujetos. No se muestran como cambios.
    }
most-changes = La mayoría de los cambios afectan a { $property }: { $count } términos difieren en ello.
most-changes-alone = La mayoría de los cambios afectan a { $property }: { $count } términos difieren en ello, y { $alone } en nada más.
by-kind = Por tipo de cambio, cada uno bajo el primero que encaja
by-property = Términos modificados por propiedad
its-share = Su proporción
change-removed = Eliminados
change-deprecated = Obsoletos
change-reinstated = Restablecidos
change-meaning = Con cambios de etiqueta, definición o lógica
change-added = Añadidos
change-detail = Con otros cambios
change-updated = Actualizados sin versión nueva
change-other = Sujetos que no son términos
only-these = Solo se muestran estos: { $which }. <a>Mostrar todos.</a>
only-property = términos que difieren en { $property }
can-break = puede afectar a los usuarios: { $reasons }
break-type-changed = tipo modificado
break-domain-changed = dominio modificado
break-range-changed = rango modificado
break-parent-changed = padre modificado
break-removed = eliminado
break-deprecated = obsoleto
more-differences = Hay { $count } diferencias más, que no caben en esta página.
first-subjects = En esta página caben los primeros { $shown } de { $count } sujetos. La página de la edición los tendrá todos.
differences = Diferencias
differences-counted = { $count } diferencias
before = Antes
after = Después
only-markup = Solo cambió el marcado, el espaciado o un enlace.
change-set-of = ChangeSet del { $day }

## Checks

trail-checks = comprobaciones
findings = Hallazgos
findings-in =
    { $count ->
        [one] { $count } hallazgo en { $extent }.
       *[other] { $count } hallazgos en { $extent }.
    }
versions-counted =
    { $count ->
        [one] { $count } versión de término
       *[other] { $count } versiones de término
    }
own-versions = las versiones propias del grupo
findings-shown = Se muestran los primeros { $count }. El informe en JSON los tiene todos.
links = Enlaces
trail-links = enlaces
links-lead =
    { $count ->
        [one] Hay { $count } enlace a un término de otro vocabulario de este registro.
       *[other] Hay { $count } enlaces a términos de otros vocabularios de este registro.
    }
links-sound =
    { $count ->
        [one] { $count } es correcto.
       *[other] { $count } son correctos.
    }
links-unjudged =
    { $count ->
        [one] No se evalúa { $count } correspondencia, porque el registro no tiene el vocabulario de destino.
       *[other] No se evalúan { $count } correspondencias, porque el registro no tiene los vocabularios de destino.
    }
links-propose =
    { $count ->
        [one] Proponer { $count } sustitución clara
       *[other] Proponer { $count } sustituciones claras
    }
links-unknown = Desconocidos
links-deprecated = Obsoletos
links-announced = Con obsolescencia anunciada
links-changed = Con cambio de significado
links-near = Quizá se trate de: { $terms }.
link-as-property = lo usa como propiedad.
link-made = Enlazado el { $day }.
nothing-new = Las reglas no encuentran nada nuevo.

## Translations

trail-translations = traducciones
translations-lead =
    { $count ->
        [one] Hay { $count } texto por traducir. Idioma de origen: { $language }.
       *[other] Hay { $count } textos por traducir. Idioma de origen: { $language }.
    }
translations-rule = Una traducción está desactualizada si su texto de origen ha cambiado desde que se hizo o se confirmó.
translations-undated = El historial importado no siempre dice cuándo se hizo una traducción. Entonces cuenta como hecha el { $day }, y puede ser más antigua.
translations-none = Aún no hay nada traducido.
up-to-date = Al día
out-of-date = Desactualizadas
missing = Faltan
translators-sheet = La hoja de traducción:
sheet-with-all = También con los textos al día:
translate-in-browser = Traducir en el navegador
send-sheet = Devolver una hoja
another-language = Otro idioma
language-example = Un código o un nombre, como uk
language-counts = Al día: { $current }. Desactualizadas: { $outdated }. Faltan: { $missing }.
source-text = Texto de origen
translation = Traducción

## Search

search = Búsqueda
search-button = Buscar
search-words = Palabras
search-hint = Palabras en cualquier idioma, una notación, un identificador o un IRI
vocabulary = Vocabulario
all-vocabularies = Todos los vocabularios
search-needs-script = Aquí la búsqueda necesita JavaScript. Cada <a>vocabulario</a> enumera sus términos.
search-best = { $count } términos, de los que se muestran los { $shown } mejores
did-you-mean = ¿Quiso decir { $words }?
found-formerly = Antes: { $text }
found-notation = Notación: { $text }
found-also = También: { $text }

## What scripts say

script-copied = Copiado
script-not-copied = No se pudo copiar
script-search-failed = No se puede acceder a la búsqueda.
script-more = Más…
script-not-loaded = No se ha cargado. Inténtelo de nuevo.
script-completions = Sugerencias
script-completions-counted =
    { $count ->
        [one] { $count } sugerencia. Tab la elige.
       *[other] { $count } sugerencias. Tab elige una.
    }

## Errors

error-400 = Solicitud incorrecta
error-403 = Prohibido
error-404 = No encontrado
error-500 = Error del servidor
error-503 = Servicio no disponible
error-other = Error
missing-page = El registro no tiene nada en { $path }.
missing-vocabulary = No hay ningún vocabulario llamado «{ $name }».
missing-term = { $vocabulary } no tiene ningún término llamado «{ $name }».
missing-term-by-then = El término «{ $name }» se añadió después de la edición del { $day }.
missing-release-by-then = { $vocabulary } aún no tenía ninguna edición; la primera es del { $day }.
error-see-now = Ver el estado actual:
error-near = ¿Quiso decir uno de estos?

## Proposals

trail-proposals = propuestas
proposal-line = N.º { $number }, de { $person }
proposal-line-published = N.º { $number }, de { $person }, en la edición del { $day }
proposal-number = N.º { $number }
see-all = Ver las { $count }.
no-proposals = Aquí no hay propuestas.
how-to-propose = Para hacer una, abra la página de un término y elija Editar.
follow-proposals = Seguir las propuestas con un canal Atom
propose-a-sheet = Proponer una hoja de cálculo
translate = Traducir
proposed-by = Propuesta por { $person }.
in-release = Está en la <a>edición del { $day }</a>.
go-to-discussion = Ir a la discusión.
decision-returned = Fue devuelta por { $person }:
decision-rejected = Fue rechazada por { $person }:
confirms =
    { $count ->
        [one] Confirma { $count } traducción tal como está
       *[other] Confirma { $count } traducciones tal como están
    }
proposal-refused = Tal como está, esta propuesta sería rechazada.
proposal-mend = Edite los términos que nombran los errores de abajo.
proposal-needless = La última edición ya contiene todo esto, así que la propuesta puede retirarse.
group-refused = El grupo { $name } no puede obtener su versión
group-follows = El grupo { $name } obtiene con ella una versión del { $day }.
action-edited = Editada
action-submitted = Enviada
action-accepted = Aceptada
action-returned = Devuelta
action-rejected = Rechazada
action-withdrawn = Retirada
action-published = Publicada
action-unpublished = Su edición fue retirada
action-by = { $action } por { $person }
actions = Acciones
sign-in-to-decide = <a>Inicie sesión</a> para editarla o decidir.
conflicts = Conflictos
conflicts-with-release = Una edición ha cambiado lo mismo desde entonces.
conflicts-block = La propuesta no puede publicarse hasta que se resuelva cada uno.
rivals = Conflictos con otras propuestas
rivals-same = Otra propuesta cambia lo mismo.
rivals-advice = Solo una de las dos puede publicarse tal cual. Una puede ceder ahora, o la segunda resolverse tras la edición.
rival = La n.º { $number } entra aquí en conflicto con la <a>n.º { $other }, { $title }</a>, de { $person } ({ $state }).
conflict-name-taken = Se ha publicado otro término con el nombre que esta propuesta da a uno nuevo.
conflict-term-gone = La edición que añadió este término se ha retirado. Si vuelve a publicarse, el conflicto termina por sí solo.
conflict-before = Era
conflict-published = Publicado ahora
conflict-proposed = Propuesto
conflict-both = Con ambos cambios
nothing = nada

## Signing in

sign-in = Iniciar sesión
not-signed-in = No ha iniciado sesión:
nothing-stored = No se ha guardado nada:
sign-in-open = Quien inicie sesión puede proponer cambios, y los editores del vocabulario deciden sobre ellos. Sus propuestas son públicas, con su nombre, o con su identificador si su cuenta no da un nombre.
sign-in-lead = Inicie sesión para editar o publicar.
sign-in-account = Iniciar sesión con su cuenta
have-a-token = Tengo un token
token = Token
token-if-any = Solo si inicia sesión con uno
token-from = De quien gestiona este registro
kept-other-tab = Lo que escribió se conserva en esta página. <a>Inicie sesión en otra pestaña</a> y vuelva aquí.
kept = Lo que escribió se conserva en esta página. Inicie sesión y podrá enviarlo de nuevo.
go-on = Continuar
token-or-link = Indique su token. O, si gestiona este servidor, abra en otra pestaña el enlace que mostró <code>verbarium serve --edit</code>.
open-link = En otra pestaña, abra el enlace que mostró <code>verbarium serve --edit</code>.
link-works-once = Funciona una vez. Para obtener otro, detenga la orden con Ctrl+C y ejecútela de nuevo.
opened-link = He abierto el enlace
read-only = Este registro es de solo lectura.
how-to-edit = Para editar en su ordenador, inicie el servidor con <code>verbarium serve --edit</code>. Para un servidor compartido, ejecute <code>verbarium token create NAME</code> en su máquina y recargue esta página.

## Queries

queries-lead = Preguntas habituales sobre el pasado de un vocabulario, listas para ejecutar.
trail-queries = consultas
run = Ejecutar
query-text = El texto de la consulta
console-prefixes = Los prefijos habituales y los de cada vocabulario ya están declarados.
console-vocabularies = Cada edición es un grafo con nombre, bajo el IRI de su versión de lista.
console-dataset = La consulta lee la última versión de este conjunto de datos.
console-history = El grafo por defecto describe todos los conjuntos de datos, versiones y revisiones. Lo que cada revisión añade y retira son grafos con nombre.
query = Consulta
view = Vista
explain = Explicar
examples = Ejemplos
plan = Plan
answer = Respuesta
answer-partial = Esto es una parte de { $count } enunciados; una descarga los contiene todos.
plan-advice = Los pasos siguen el orden en que las filas los atraviesan. Un paso sangrado forma parte del de encima. En una consulta lenta, busque un paso que entregue muchas más filas de las que recibe.
rows = Filas: { $count }
rows-partial = Filas: { $count }, de las que se muestran las primeras { $shown }

## The catalogue of queries

query-changes-between = Qué cambió entre dos fechas
query-changes-between-description = Cada enunciado que una edición eliminó o añadió, después de la primera fecha y hasta la segunda.
query-release-properties = Propiedades de una edición
query-release-properties-description = Las propiedades en uso en una fecha, cada una con su versión de entonces.
query-release-terms = Términos de cada edición
query-release-terms-description = La fecha y los términos de cada edición, con el tipo que tenía cada término y si ahora está obsoleto.
query-standard-terms = Términos de una norma en una fecha
query-standard-terms-description = Cada término que contenían en una fecha las listas de una norma u otro grupo, incluidos los prestados, con su lista y, si tiene versiones, su versión de entonces.
query-successors = Qué sustituye a un término
query-successors-description = Cada paso de un término a sus sucesores, y de estos a los suyos, en cualquier lista. Los que deben usarse van primero.
query-term-at = Un término en una fecha
query-term-at-description = Lo que dice la versión de entonces de un término, y si estaba en uso.
query-term-definitions = Definiciones de un término
query-term-definitions-description = La definición de cada versión de un término, con su fecha de publicación.
query-vocabulary-at = El vocabulario en una fecha
query-vocabulary-at-description = Cada propiedad de cada término en uso en una fecha, reconstruida a partir de las versiones, con nodos en blanco y anotaciones de axiomas.
query-who-changed = Quién cambió un término y por qué
query-who-changed-description = Los ChangeSets de un término y de sus etiquetas SKOS-XL, del más antiguo al más reciente. Una primera edición no tiene ninguno.
parameter-vocabulary = La lista o el grupo, si el registro tiene varios
parameter-from = La fecha tras la cual empezar
parameter-to = La última fecha; si se omite, la última edición
parameter-date = La fecha; si se omite, la última edición
parameter-term = El término: su IRI, un CURIE o su nombre

## Checking data

data-not-checked = El archivo no se ha comprobado:
data-lead = Encuentre los términos obsoletos o mal escritos de sus datos y obtenga una copia en la que cada término obsoleto se sustituye por su sucesor. Nada más cambia.
data-not-rewritten = El archivo no puede reescribirse: { $cause }.
data-as-csv = Su tabla está disponible como CSV, sin fórmulas ni formato.
data-download = Descargar { $name }
data-replaced =
    { $count ->
        [one] En él se ha sustituido { $count } uso de términos obsoletos.
       *[other] En él se han sustituido { $count } usos de términos obsoletos.
    }
data-replaced-and-left = Usos de términos obsoletos sustituidos: { $count }. Quedan a su decisión: { $left }.
data-read-notes = Lea <a>las notas</a> antes de usarlo.
data-nothing-replaced = Nada puede sustituirse sin conocer los datos, así que no hay archivo corregido.
data-used = Usado
data-used-first = Usado, y primero en
data-times =
    { $count ->
        [one] { $count } vez
       *[other] { $count } veces
    }
data-on = el { $day }
data-on-or-before = el { $day } o antes
successor = Sucesor
data-suggests = Su responsable sugiere { $terms }.
data-unknown = Nombres desconocidos
data-near = Nombres parecidos
data-first-of = Estos son los primeros { $shown } de { $count }.
data-changed = Con cambio de significado desde el { $day }
data-unchanged = Ningún término del archivo ha cambiado de significado.
data-changed-otherwise = Solo han cambiado cosas como ejemplos, sinónimos y traducciones en { $terms }.
data-another = Comprobar otro archivo
file = Archivo
data-kinds = CSV, TSV, un libro, un archivo Darwin Core, RDF o una consulta SPARQL, de hasta { $limit }
data-all = Buscarlos todos
data-since = ¿De cuándo son los datos?
data-since-help = Opcional. Indique un año, un mes o un día, como 2019 o 2019-06-30, para ver qué términos han cambiado de significado desde entonces.
data-ignore = Columnas que no deben tocarse
data-ignore-help = Opcional. Si las palabras de una columna se tomaron por términos, indique aquí su encabezado, uno por línea.
data-check = Comprobar
data-not-kept = El servidor no conserva nada de su archivo.

## Datasets and drafts

datasets = Conjuntos de datos
trail-datasets = conjuntos de datos
trail-drafts = borradores
drafts-lead = Un borrador es una copia del vocabulario que cualquier herramienta SPARQL puede editar. Cada cambio queda registrado, y ninguno forma parte del vocabulario hasta que se publica el borrador.
datasets-lead = Cada vocabulario es un conjunto de datos, igual que cada borrador. Su historial puede <a>consultarse</a>.
none-yet = Aún no hay ninguno.
last-change = Último cambio
draft-of = Borrador del { $time }
dataset-of = Conjunto de datos del { $time }
draft-as = como { $name } { $day }
draft-from = de { $name } { $day }
start-draft = Crear un borrador
start-dataset = Crear un conjunto de datos
start-answer = La respuesta es su dirección. Esa página da los puntos de acceso para editarlo.
dataset-of-vocabulary = Este es el conjunto de datos de <a>un vocabulario</a>, así que solo cambia con una edición.
dataset-edit = Para editarlo, <a>cree un borrador</a>.
draft-open = Un borrador de la edición posterior al <a>{ $day }</a>.
draft-published = Este borrador se publicó como la edición del <a>{ $day }</a>.
draft-edited = Se ha editado desde entonces, y las diferencias de abajo incluyen cambios que no están en ninguna edición.
draft-needs-new = Otros cambios necesitan un borrador nuevo.
draft-outdated = Este borrador copia la edición del { $day }, y ha habido otra después, así que no puede publicarse. Haga sus cambios en un borrador nuevo.
draft-withdrawn = La edición que copia este borrador se retiró, así que no puede publicarse. Las diferencias son respecto a la última edición.
draft-refused = Tal como está, este borrador sería rechazado.
draft-mend = Corrija los errores de abajo.
draft-publish = Publicar…
draft-mints =
    { $count ->
        [one] Crearía { $count } versión de término. Antes debe confirmarlo.
       *[other] Crearía { $count } versiones de término. Antes debe confirmarlo.
    }
with-token = con el token { $name }
newest-versions = Estas son las { $shown } más recientes de { $count } versiones.
endpoints = Puntos de acceso
endpoint-query = Consulta SPARQL
endpoint-update = Actualización SPARQL, con un token
endpoint-graphs = Almacén de grafos
endpoint-patches = Parches
history-as-data = El historial como datos:
version-number = Versión { $number }
trail-version-number = versión { $number }
version-before = La versión anterior
version-copied = La versión de la que copia
statements-removed =
    { $count ->
        [one] { $count } enunciado eliminado
       *[other] { $count } enunciados eliminados
    }
statements-added =
    { $count ->
        [one] { $count } enunciado añadido
       *[other] { $count } enunciados añadidos
    }
statements-counted =
    { $count ->
        [one] { $count } enunciado
       *[other] { $count } enunciados
    }
statements-shown = Estos son los primeros { $shown }; el parche los tiene todos.
graphs = Grafos
dataset-empty = El conjunto de datos está vacío.
default-graph = El grafo por defecto

## The headings of properties and of lists. Each id is made from the English heading.

heading-label = Etiqueta
heading-title = Título
heading-notation = Notación
heading-definition = Definición
heading-also-called = También llamado
heading-broader-synonyms = Sinónimos más amplios
heading-narrower-synonyms = Sinónimos más específicos
heading-related-synonyms = Sinónimos relacionados
heading-description = Descripción
heading-comment = Comentario
heading-scope = Alcance
heading-usage = Uso
heading-notes = Notas
heading-examples = Ejemplos
heading-broader = Término general
heading-subclass-of = Subclase de
heading-subproperty-of = Subpropiedad de
heading-narrower = Término específico
heading-related = Relacionados
heading-members = Miembros
heading-used-on = Se usa en
heading-listed-under = Listado bajo
heading-values = Valores
heading-inverse-of = Inversa de
heading-implied-by-the-chain = Implicada por la cadena
heading-equivalent-to = Equivalente a
heading-disjoint-union-of = Unión disjunta de
heading-key = Clave
heading-disjoint-with = Disjunto con
heading-same-as = Igual que
heading-exact-match = Correspondencia exacta
heading-close-match = Correspondencia cercana
heading-broader-match = Correspondencia más amplia
heading-narrower-match = Correspondencia más específica
heading-related-match = Correspondencia relacionada
heading-cross-references = Referencias cruzadas
heading-replaces = Sustituye a
heading-deprecate-on = Obsoleto a partir del
heading-replaced-by = Sustituido por
heading-see-also = Véase también
heading-type = Tipo
heading-source = Fuente
heading-licence = Licencia
heading-home-page = Página web
heading-version = Versión
heading-version-iri = IRI de versión
heading-top-concepts = Conceptos superiores
heading-top-concept-of = Concepto superior de
heading-in-scheme = En el esquema
heading-part-of = Parte de
heading-defined-by = Definido por
heading-identifier = Identificador
heading-former-identifiers = Identificadores anteriores
heading-also-found-by = También se encuentra por
heading-history-notes = Notas históricas
heading-editors-notes = Notas editoriales
heading-versions = Versiones
heading-version-of = Versión de
heading-axioms = Axiomas
heading-axiom = Axioma
heading-created = Creado
heading-modified = Modificado
heading-issued = Publicado
heading-date = Fecha
heading-status = Estado
heading-deprecated = Obsoleto
heading-creator = Creador
heading-contributor = Colaborador
heading-publisher = Editor
heading-rights = Derechos
heading-subject = Sujeto
heading-predicate = Predicado
heading-object = Objeto
heading-has-part = Tiene como parte
heading-imports = Importa
heading-prior-version = Versión anterior
heading-consider = Considérese
heading-preferred-namespace-prefix = Prefijo preferido
heading-preferred-namespace-uri = Espacio de nombres preferido
heading-addition = Adición
heading-removal = Eliminación
heading-change-reason = Motivo del cambio
heading-created-date = Fecha de creación
heading-creator-name = Nombre del creador
heading-subject-of-change = Objeto del cambio
heading-preceding-change-set = ChangeSet anterior
heading-about-the-label = Sobre la etiqueta
heading-about-the-definition = Sobre la definición
heading-subclasses = Subclases
heading-subproperties = Subpropiedades
heading-narrower-terms = Términos específicos
heading-terms-under-it = Términos que agrupa
heading-properties = Propiedades
heading-properties-that-take-it-as-a-value = Propiedades que lo toman como valor
heading-instances = Instancias
heading-in-collections = En colecciones
heading-exact-match-of = Correspondencia exacta de
heading-close-match-of = Correspondencia cercana de
heading-broader-match-of = Correspondencia más amplia de
heading-narrower-match-of = Correspondencia más específica de
heading-related-match-of = Correspondencia relacionada de
