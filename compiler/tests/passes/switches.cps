; Eight comparisons of v0 become one switch.

lowered

direct f0
  k0 v0:
    branch[eq] v0 'a -> k8 k1
  k1:
    branch[eq] v0 'b -> k9 k2
  k2:
    branch[eq] v0 'c -> k8 k3
  k3:
    branch[eq] v0 1 -> k9 k4
  k4:
    branch[eq] v0 2 -> k8 k5
  k5:
    branch[eq] v0 #\x61 -> k9 k6
  k6:
    branch[eq] v0 #null -> k8 k7
  k7:
    branch[eq] v0 #eof -> k9 k10
  k8:
    jump 1 -> return
  k9:
    jump 2 -> return
  k10:
    jump 3 -> return

=> switches

lowered

direct f0
  k0 v0:
    switch['a,'b,'c,1,2,#\x61,#null,#eof] v0 -> k1 k2 k1 k2 k1 k2 k1 k2 k3
  k1:
    jump 1 -> return
  k2:
    jump 2 -> return
  k3:
    jump 3 -> return
