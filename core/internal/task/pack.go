package task

import (
	"reflect"
)

// Pack returns what pointer points to in the form that passes between workers.
// It takes ints and float64s, and arrays, slices and structs of those. All fields must be exported.
func Pack(pointer any) []float64 { return pack(nil, reflect.ValueOf(pointer).Elem()) }

// AddPacked adds a packed value to one of the same type, number by number. An empty slice takes the packed one's length.
// So adding to a zero value unpacks.
func AddPacked(pointer any, packed []float64) { add(reflect.ValueOf(pointer).Elem(), packed) }

func pack(packed []float64, v reflect.Value) []float64 {
	switch v.Kind() {
	case reflect.Float64:
		return append(packed, v.Float())
	case reflect.Int:
		return append(packed, float64(v.Int()))
	case reflect.Struct:
		for i := range v.NumField() {
			packed = pack(packed, v.Field(i))
		}
		return packed
	}
	packed = append(packed, float64(v.Len()))
	if values, ok := v.Interface().([]float64); ok {
		return append(packed, values...)
	}
	for i := range v.Len() {
		packed = pack(packed, v.Index(i))
	}
	return packed
}

// add returns the numbers that follow those of v.
func add(v reflect.Value, packed []float64) []float64 {
	switch v.Kind() {
	case reflect.Float64:
		v.SetFloat(plus(v.Float(), packed[0]))
		return packed[1:]
	case reflect.Int:
		v.SetInt(v.Int() + int64(packed[0]))
		return packed[1:]
	case reflect.Struct:
		for i := range v.NumField() {
			packed = add(v.Field(i), packed)
		}
		return packed
	}
	count, packed := int(packed[0]), packed[1:]
	if v.Len() == 0 && count > 0 {
		v.Set(reflect.MakeSlice(v.Type(), count, count))
	}
	if values, ok := v.Interface().([]float64); ok {
		for i, term := range packed[:count] {
			values[i] = plus(values[i], term)
		}
		return packed[count:]
	}
	for i := range count {
		packed = add(v.Index(i), packed)
	}
	return packed
}

// plus keeps the sign of a zero that is unpacked.
func plus(sum, term float64) float64 {
	if sum == 0 {
		return term
	}
	return sum + term
}
