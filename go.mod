module github.com/rastercast/rastercast

go 1.26

ignore (
	node_modules
	./dist
)

require (
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)
