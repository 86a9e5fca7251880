; Counting up to a length needs no tag test and cannot overflow, and the sum stays unboxed. The first
; round makes the check and the load that the later ones leave out.

direct f0
  k0:
    jump f1 -> return

procedure f1
  k0 v0 v1:
    jump 0 0.0 -> k1
  k1 v2 v3:
    check[is,vector] v1
    v4 = length[vector] v1
    branch[compare,<] v2 v4 -> k2 k5
  k2:
    arithmetic[add] v3 0.5 -> k3
  k3 v5:
    arithmetic[add] v2 1 -> k4
  k4 v6:
    jump v6 v5 -> k1
  k5:
    jump v3 -> return

=> lower

lowered

direct f0
  k0:
    jump f1 -> return

procedure f1
  k0 v0 v1:
    check[is,vector] v1
    v7 = length[vector] v1
    branch[fixnum,<] 0 v7 -> k1 k5
  k1:
    v12 = flonum[+] 0.0 0.5
    jump 1 v12 -> k2
  k2 v20 v21:
    branch[fixnum,<] v20 v7 -> k3 k4
  k3:
    v38 = flonum[+] v21 0.5
    v39 = fixnum[+] v20 1
    jump v39 v38 -> k2
  k4:
    jump v21 -> k6
  k5:
    jump 0.0 -> k6
  k6 v11:
    v40 = convert[box] v11
    jump v40 -> return
