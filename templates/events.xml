<?xml version="1.0" encoding="utf-8"?>
{%- let own = request.url(request.links.proposals_feed(vocabulary.name()).as_str()) %}
<feed xmlns="http://www.w3.org/2005/Atom">
<id>{{ own }}</id>
<title>Proposals and releases of {{ vocabulary.name() }}</title>
<updated>{% if let Some(newest) = events.first() %}{{ newest.time }}{% else %}{{ vocabulary.newest().date }}T00:00:00Z{% endif %}</updated>
<author><name>{{ vocabulary.name() }}</name></author>
<link rel="self" href="{{ own }}"/>
<link href="{{ request.url(request.links.proposals(vocabulary.name()).as_str()) }}"/>
{%- for event in events %}
<entry>
  <id>{{ own }}#{{ event.id }}</id>
  <title>{{ event.summary() }}</title>
  <updated>{{ event.time }}</updated>
  {%- if let Some(name) = event.name %}
  <author><name>{{ name }}</name></author>
  {%- endif %}
  <category term="{{ event.action }}"/>
  <link href="{{ request.url(request.links.event(event).as_str()) }}"/>
  {%- if !event.note.is_empty() %}
  <summary>{{ event.note }}</summary>
  {%- endif %}
</entry>
{%- endfor %}
</feed>
