# The FIT developers.
members:
  - {id: MYCOMPANY, name: Example Wind Corp.}
  - {id: HANGIN, name: Hangin Example Renewables Corp.}
