module github.com/rastercast/rastercast

go 1.26.0

ignore (
	./dist
	node_modules
)

require (
	golang.org/x/text v0.45.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)
