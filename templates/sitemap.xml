<?xml version="1.0" encoding="utf-8"?>
<{{ list }} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{%- for path in paths %}
<{{ entry }}><loc>{{ base }}/{{ path }}</loc></{{ entry }}>
{%- endfor %}
</{{ list }}>
