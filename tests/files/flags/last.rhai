fn plan(v) { let list = v.options; list.reverse(); list }
