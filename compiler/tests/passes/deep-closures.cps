; With a stride of one, f2 is far from v0, so f1 packs it. Nothing is far from v2.

function f0
  k0 v0:
    v1 = lambda[f1]
    jump v1 -> return

function f1
  k0 v2:
    v3 = lambda[f2]
    jump v3 -> return

function f2
  k0:
    v4 = make[pair] v0 v2
    jump v4 -> return

=> deep-closures

function f0
  k0 v0:
    v1 = lambda[f1]
    jump v1 -> return

function f1
  k0 v2:
    v5 = make[vector] v0
    v3 = lambda[f2]
    jump v3 -> return

function f2
  k0:
    v6 = load[element,vector] v5 0
    v4 = make[pair] v6 v2
    jump v4 -> return
