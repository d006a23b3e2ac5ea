# The example market. Every company, plant and figure in it is fictional.
format: 1
publisher: Example Renewable Energy Registrar

# Anything dated later is left out. Without this line, the latest issue or transaction sets the date.
as_of: 2026-02-25

# Where the site will be served, for its feed and sitemap.
url: https://registrar.example/recs
validation_form_to: validation@registrar.example

# These are the defaults. A figure needs a sample of five, and thin months are pooled until they have one.
disclosure: {minimum_sample: 5, thin_months: roll, protection: full}

# For `send`. The password comes from TALAAN_SMTP_PASSWORD, never from a file.
mail: {host: smtp.registrar.example, port: 587, from: statements@registrar.example, security: starttls, username: statements}
# For Microsoft 365, add to it: oauth: {provider: microsoft, tenant: registrar.example, client_id: YOUR-CLIENT-ID}

# strict: yes     # `close` would stop at any open warning. The starters have this
# checker: yes    # the site would offer the offline page. The first such build needs npm

# How to read tables that are laid out in their sender's own way.
tables:
- files: talon-contracts.csv
  stamps: start                 # its times are each hour's start, and not its end
  columns:
  - {header: Delivery hour, key: time}
  - {header: Declared, key: mwh, unit: kWh}
- files: transfers.csv
  leave_out: void               # rows that are marked so
  words:
  - {key: technology, text: Rice husk, means: biomass}
