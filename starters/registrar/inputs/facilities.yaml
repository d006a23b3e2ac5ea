# Kinds: wesm, embedded, off_grid, net_metered, own_use, geop. A plant outside the WESM also needs a `host`.
facilities:
- {id: WIND1, name: Example Wind Farm, owner: GEN1, technology: wind, kind: wesm, vintage: 2020}
- {id: FIT1, name: Example FiT Solar Farm, owner: GEN1, technology: solar, kind: wesm, vintage: 2015, fit: yes}
