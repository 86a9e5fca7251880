; With limits that make two nested loops too many, v0 is live too long. The loops' own variables are not.

direct f0
  k0 v0:
    jump v0 -> k1
  k1 v1:
    jump v1 -> k2
  k2 v2:
    v3 = load[cdr] v2
    branch[is,pair] v3 -> k3 k4
  k3:
    jump v3 -> k2
  k4:
    branch[eq] v0 v3 -> k5 k6
  k5:
    jump v0 -> return
  k6:
    jump v0 -> k1

=> residents

direct f0
  k0 v0:
    store[resident,f0,0] v0
    v4 = load[resident,f0,0]
    jump v4 -> k1
  k1 v1:
    jump v1 -> k2
  k2 v2:
    v3 = load[cdr] v2
    branch[is,pair] v3 -> k3 k4
  k3:
    jump v3 -> k2
  k4:
    v5 = load[resident,f0,0]
    branch[eq] v5 v3 -> k5 k6
  k5:
    v6 = load[resident,f0,0]
    jump v6 -> return
  k6:
    v7 = load[resident,f0,0]
    jump v7 -> k1
