# Your utility. Its id names its monthly files: inputs/2025-07/du/MYCOOP.yaml.
members:
- id: MYCOOP
  name: Example Electric Cooperative
  address: 1 Example Road, Example Town  # for the letterhead; `logo: logo.png` adds a logo
  region: luzon  # or visayas or mindanao: it sets the years of the triennial review
