<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>{{ vocabulary.settings().iri }}</id>
<title>Releases of {{ vocabulary.name() }}</title>
<updated>{{ vocabulary.newest().date }}T00:00:00Z</updated>
<author><name>{{ vocabulary.name() }}</name></author>
<link rel="self" href="{{ request.url(request.links.feed(vocabulary.name()).as_str()) }}"/>
<link href="{{ request.url(request.links.releases(vocabulary.name()).as_str()) }}"/>
{%- for release in vocabulary.releases.iter().rev() %}
{%- let counts = release.details.counts %}
<entry>
  <id>{% if let Some(iri) = release.details.list_version %}{{ iri }}{% else %}{{ self.url(release) }}{% endif %}</id>
  <title>{{ vocabulary.name() }} {{ release.date }}{% if let Some(label) = release.label %}: {{ label }}{% endif %}</title>
  <updated>{{ release.date }}T00:00:00Z</updated>
  {%- if let Some(creator) = release.creator %}
  <author><name>{{ creator }}</name></author>
  {%- endif %}
  <link href="{{ self.url(release) }}"/>
  <summary>{{ crate::text::counted(*counts.minted, "new term version") }}; {{ counts.in_use }} in use, {{ counts.deprecated }} deprecated.{% if let Some(words) = announcements.get(release.date) %}{{ words }}{% endif %}{% if let Some(reason) = release.reason %} {{ reason }}{% endif %}{{ self.news_of_parts(release) }}</summary>
</entry>
{%- endfor %}
</feed>
