; Names that start with % are the library's, and %% marks a helper. Each of f1 and f2 gets its own f3.

lowered

direct f0
  k0 v0:
    direct[f1] v0 -> k1
  k1 v1:
    direct[f2] v1 -> k2
  k2 v2:
    jump v2 -> return

direct f1 %first
  k0 v0:
    direct[f3] v0 -> return

direct f2 %head
  k0 v0:
    direct[f3] v0 -> return

direct f3 %%helper
  k0 v0:
    check[is,pair] v0
    jump v0 -> return

=> namesakes

lowered

direct f0
  k0 v0:
    direct[f1] v0 -> k1
  k1 v1:
    direct[f2] v1 -> k2
  k2 v2:
    jump v2 -> return

direct f1 %first
  k0 v0:
    direct[f5] v0 -> return

direct f2 %head
  k0 v0:
    direct[f4] v0 -> return

direct f4 %%helper
  k0 v0:
    check[is,pair] v0
    jump v0 -> return

direct f5 %%helper
  k0 v0:
    check[is,pair] v0
    jump v0 -> return
