// expect: safe proved
// One spec or the other is always hot, but each is judged by itself.
event Flip;
machine Main { start state Run { entry { send this, Flip; } on Flip goto Run; } }
spec Even observes Flip { start hot state On { on Flip goto Off; } cold state Off { on Flip goto On; } }
spec Odd observes Flip { start cold state Off { on Flip goto On; } hot state On { on Flip goto Off; } }
