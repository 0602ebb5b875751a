module github.com/rastercast/rastercast

go 1.26.0

ignore (
	./dist
	node_modules
)

require (
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)

require golang.org/x/image v0.49.0 // indirect
