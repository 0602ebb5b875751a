//go:build js && wasm

package main

// This file is all the conversion between JavaScript values and the trees that
// package bridge documents. A value outside those trees is a fault in rastercast,
// and panics.

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"syscall/js"
	"unsafe"

	"github.com/rastercast/rastercast/core/bridge"
)

// maxDepth stops the conversion of an object that contains itself.
const maxDepth = 64

var (
	jsArray        = js.Global().Get("Array")
	jsArrayBuffer  = js.Global().Get("ArrayBuffer")
	jsError        = js.Global().Get("Error")
	jsObject       = js.Global().Get("Object")
	jsPromise      = js.Global().Get("Promise")
	jsUint8Array   = js.Global().Get("Uint8Array")
	jsInt32Array   = js.Global().Get("Int32Array")
	jsFloat32Array = js.Global().Get("Float32Array")
	jsFloat64Array = js.Global().Get("Float64Array")
	jsIsString     = js.Global().Get("rastercastIsString")
)

type element interface {
	byte | int32 | float32 | float64
}

// toGo copies v, which lies depth levels inside a tree.
func toGo(v js.Value, depth int) any {
	switch v.Type() {
	case js.TypeUndefined, js.TypeNull:
		return nil
	case js.TypeBoolean:
		return v.Bool()
	case js.TypeNumber:
		return v.Float()
	case js.TypeString:
		return v.String()
	case js.TypeFunction:
		return funcToGo(v)
	default:
		return objectToGo(v, depth)
	}
}

func objectToGo(v js.Value, depth int) any {
	switch {
	case depth > maxDepth:
		panic("an object is nested too deeply")
	case v.InstanceOf(jsFloat64Array):
		return sliceToGo[float64](v)
	case v.InstanceOf(jsFloat32Array):
		return sliceToGo[float32](v)
	case v.InstanceOf(jsInt32Array):
		return sliceToGo[int32](v)
	case v.InstanceOf(jsUint8Array):
		return sliceToGo[byte](v)
	case v.InstanceOf(jsArray):
		return listToGo(v, depth)
	case v.InstanceOf(jsArrayBuffer) || jsArrayBuffer.Call("isView", v).Bool():
		panic("Go takes no " + v.Get("constructor").Get("name").String())
	}
	keys := jsObject.Call("keys", v)
	fields := make(map[string]any, keys.Length())
	for i := range keys.Length() {
		key := keys.Index(i).String()
		fields[key] = toGo(v.Get(key), depth+1)
	}
	return fields
}

func listToGo(list js.Value, depth int) []any {
	items := make([]any, list.Length())
	// Strings are slow to cross one by one, and a cube has one for every step.
	if len(items) > 1 && list.Call("every", jsIsString).Bool() {
		if texts := strings.Split(list.Call("join", "\x00").String(), "\x00"); len(texts) == len(items) {
			for i, text := range texts {
				items[i] = text
			}
			return items
		}
	}
	for i := range items {
		items[i] = toGo(list.Index(i), depth+1)
	}
	return items
}

func sliceToGo[T element](array js.Value) []T {
	slice := make([]T, array.Length())
	js.CopyBytesToGo(bytesOfSlice(slice), bytesOfArray(array))
	return slice
}

// funcToGo wraps f so that what it throws, or rejects with, is an error.
func funcToGo(f js.Value) bridge.Func {
	return func(args ...any) (result any, err error) {
		defer func() {
			switch cause := recover().(type) {
			case nil:
			case js.Error:
				result, err = nil, errorToGo(cause.Value)
			default:
				panic(cause)
			}
		}()
		v := f.Call("apply", nil, toJS(args))
		if v.InstanceOf(jsPromise) {
			if v, err = await(v); err != nil {
				return nil, err
			}
		}
		return toGo(v, 0), nil
	}
}

// await blocks the goroutine until promise settles.
func await(promise js.Value) (value js.Value, err error) {
	settled := make(chan struct{})
	fulfilled := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(settled)
		return nil
	})
	defer fulfilled.Release()
	rejected := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = errorToGo(args[0])
		close(settled)
		return nil
	})
	defer rejected.Release()

	promise.Call("then", fulfilled, rejected)
	<-settled
	return value, err
}

// errorToGo keeps the code, the id and the values of a RastercastError. The worker decides those of anything else.
func errorToGo(thrown js.Value) error {
	described := js.Global().Call("rastercastError", thrown)
	id, _ := toGo(described.Get("id"), 0).(string)
	values, _ := toGo(described.Get("values"), 0).(map[string]any)
	return bridge.NewFailure(described.Get("code").String(), described.Get("message").String(), id, values)
}

func errorToJS(failure *bridge.Failure) js.Value {
	err := jsError.New(failure.Message)
	err.Set("name", "RastercastError")
	err.Set("code", string(failure.Code))
	if failure.ID != "" {
		err.Set("id", failure.ID)
		err.Set("values", toJS(failure.Values()))
	}
	return err
}

// toJS copies a tree. A nil slice becomes an empty array, and an object's keys are sorted.
func toJS(tree any) js.Value {
	switch v := tree.(type) {
	case nil, bool, int, float64:
		return js.ValueOf(v)
	case string:
		return textToJS(v)
	case []byte:
		return sliceToJS(jsUint8Array, v)
	case []int32:
		return sliceToJS(jsInt32Array, v)
	case []float32:
		return sliceToJS(jsFloat32Array, v)
	case []float64:
		return sliceToJS(jsFloat64Array, v)
	case []any:
		return listToJS(v)
	case []int:
		return listToJS(v)
	case []string:
		return listToJS(v)
	case [][]float64:
		return listToJS(v)
	case []map[string]any:
		return listToJS(v)
	case map[string]any:
		object := jsObject.New()
		for _, key := range slices.Sorted(maps.Keys(v)) {
			object.Set(key, toJS(v[key]))
		}
		return object
	default:
		panic(fmt.Sprintf("JavaScript takes no %T", tree))
	}
}

// The layers of a result repeat a few names and dates, and each string is slow to cross.
// So up to mostSent are kept, of up to longestSent bytes.
const mostSent, longestSent = 1024, 64

var sent = map[string]js.Value{}

func textToJS(text string) js.Value {
	value, known := sent[text]
	if !known {
		if len(sent) == mostSent {
			clear(sent)
		}
		if value = js.ValueOf(text); len(text) <= longestSent {
			sent[strings.Clone(text)] = value // a part of a file would keep all of it
		}
	}
	return value
}

func listToJS[T any](items []T) js.Value {
	array := jsArray.New()
	for i, item := range items {
		array.SetIndex(i, toJS(item))
	}
	return array
}

func sliceToJS[T element](constructor js.Value, slice []T) js.Value {
	array := constructor.New(len(slice))
	js.CopyBytesToJS(bytesOfArray(array), bytesOfSlice(slice))
	return array
}

// bytesOfSlice and bytesOfArray view the same numbers as bytes. Both sides are little-endian.
func bytesOfSlice[T element](slice []T) []byte {
	var zero T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(slice))), len(slice)*int(unsafe.Sizeof(zero)))
}

func bytesOfArray(array js.Value) js.Value {
	return jsUint8Array.New(array.Get("buffer"), array.Get("byteOffset"), array.Get("byteLength"))
}
