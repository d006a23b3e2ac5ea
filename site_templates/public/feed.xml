<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en-PH">
<id>{{ urn("feed.xml") }}</id>
<title>{{ site.publisher }}: releases and notices</title>
<author><name>{{ site.publisher }}</name></author>
<updated>{{ entries[0].dated if entries else site.stands_at }}T23:59:59+08:00</updated>
<link rel="self" type="application/atom+xml" href="{{ site.url or '' }}feed.xml"/>
<link rel="alternate" type="text/html" href="{{ site.url or 'index.html' }}"/>
{% for entry in entries %}
<entry>
<id>{{ urn(entry.path) }}</id>
<title>{{ entry.title }}</title>
<updated>{{ entry.dated }}T23:59:59+08:00</updated>
<link rel="alternate" type="text/html" href="{{ site.url or '' }}{{ entry.path | urlencode }}"/>
<summary>{{ entry.summary }}</summary>
</entry>
{% endfor %}
</feed>
