### Some of the pages' words in Arabic, for the tests of a layout from right to left. They are model-translated.

date = { $day }‏/{ $month }‏/{ $year }
list-one = { $last }
list-and = { $first } و{ $last }
list-or = { $first } أو { $last }
skip-to-content = انتقل إلى المحتوى
skip-to-hierarchy = انتقل إلى التسلسل الهرمي
search-terms = ابحث في المصطلحات
queries = الاستعلامات
check-your-data = افحص بياناتك
publish = النشر
language = اللغة
language-is = اللغة: { $name }
as-data = كبيانات:
download = التنزيل:
terms-counted =
    { $count ->
        [zero] لا مصطلحات
        [one] مصطلح واحد
        [two] مصطلحان
        [few] { $count } مصطلحات
        [many] { $count } مصطلحًا
       *[other] { $count } مصطلح
    }
as-it-was-on = كما كان في
show = اعرض
compare = قارن
compare-from = قارن
compare-to = مع
past-term = هذا هو المصطلح كما كان في { $day }.
see-it-now = اعرضه كما هو الآن.
compare-with-today = قارنه باليوم.
vocabularies = المفردات
release-of = إصدار { $day }
release-has-terms = { $release }: المستخدمة { $used }، والمهملة { $deprecated }.
all-releases = كل الإصدارات
checks = الفحوص
translations = الترجمات
proposals = المقترحات
drafts = المسودات
whole-history = التاريخ كاملًا
replacements = ما يحل محل المصطلحات المهملة:
terms = المصطلحات
term = المصطلح
name = الاسم
all-on-one-page = كل المصطلحات في صفحة واحدة
filter-by-words = رشّح بالكلمات
all-types = كل الأنواع
as-table = جدول
apply = طبّق
chart-terms = المصطلحات المستخدمة
chart-versions = النسخ الجديدة (المقياس: من 0 إلى { $count })
cite = الاستشهاد
copy = انسخ
copy-citation = انسخ الاستشهاد
citation-of-term = «{ $term }»، في { $title }، نسخة { $day }.
citation-of-release = «{ $title }»، نسخة { $day }.
hierarchy = التسلسل الهرمي
kind-classes = الأصناف
kind-properties = الخصائص
kind-deprecated = المصطلحات المهملة
version-of = نسخة { $day }
term-deprecated = هذا المصطلح مهمل.
deprecated-since = وهو كذلك منذ { $day }.
replaced-by = يحل محله { $terms }.
other-languages = بلغات أخرى: { $count }
history = التاريخ
another-day = يوم آخر
dates-and-links = التواريخ وروابط النسخ
event-deprecated = أُهمل في { $day }
last-version = آخر نسخة
lineage-caption = يشير كل سهم إلى المصطلح الذي حل محل غيره.
lineage-in-use = مستخدم
status-recommended = موصى به
status-superseded = مستبدَل
status-deprecated = مهمل
status-added = أُضيف
status-changed = تغيّر
heading-label = التسمية
heading-definition = التعريف
heading-examples = أمثلة
heading-type = النوع
heading-broader = الأعم
heading-replaced-by = يحل محله
heading-deprecated = مهمل
heading-created = أُنشئ
heading-modified = عُدّل
heading-versions = النسخ
