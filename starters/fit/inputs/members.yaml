# The company that owns the plant. Its name, address and logo make the letterhead.
members:
  - id: MYCOMPANY
    name: Example Wind Corp.
    address: 1 Example Road, Example City
    # logo: logo.png          # beside this file
