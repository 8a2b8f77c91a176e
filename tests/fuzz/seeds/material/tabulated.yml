DATA:
- type: tabulated nk
  data: |
    0.5 2 0.1
    2000 3 0
