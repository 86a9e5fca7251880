; Names that start with % are the library's. The call of f1 gets a frame, but f2 may call back.

lowered

direct f0
  k0 v0:
    branch[is,pair] v0 -> k1 k2
  k1:
    direct[f1] v0 -> return
  k2:
    direct[f2] v0 -> return

direct f1 %first
  k0 v0:
    v1 = load[car] v0
    jump v1 -> return

direct f2 %invoke
  k0 v0:
    call v0 -> return

=> keep-frames

lowered

direct f0
  k0 v0:
    branch[is,pair] v0 -> k1 k2
  k1:
    direct[f1] v0 -> k3
  k2:
    direct[f2] v0 -> return
  k3 v2:
    jump v2 -> return

direct f1 %first
  k0 v0:
    v1 = load[car] v0
    jump v1 -> return

direct f2 %invoke
  k0 v0:
    call v0 -> return
