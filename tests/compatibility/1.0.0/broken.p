machine Main { start state Lost { entry { goto Nowhere; } } }
