; The first sum moves above the third load. The second has to wait for it.

lowered

direct f0
  k0 v0:
    v1 = load[element,bytevector] v0 0
    v2 = load[element,bytevector] v0 1
    branch[is,null] v0 -> k1 k2
  k1:
    v3 = load[element,bytevector] v0 2
    v4 = fixnum[+] v1 v2
    v5 = fixnum[+] v4 v3
    jump v5 -> return
  k2:
    jump 0 -> return

=> pressure

lowered

direct f0
  k0 v0:
    v1 = load[element,bytevector] v0 0
    v2 = load[element,bytevector] v0 1
    v4 = fixnum[+] v1 v2
    branch[is,null] v0 -> k1 k2
  k1:
    v3 = load[element,bytevector] v0 2
    v5 = fixnum[+] v4 v3
    jump v5 -> return
  k2:
    jump 0 -> return
