package bridge

import (
	"reflect"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// nameOf returns a field's in JavaScript: "usualChances" for UsualChances, and "sd" for SD.
func nameOf(field reflect.StructField) string {
	if field.Name == strings.ToUpper(field.Name) {
		return strings.ToLower(field.Name)
	}
	return strings.ToLower(field.Name[:1]) + field.Name[1:]
}

// treeOf returns plain data, such as a result or a fit, as a tree. It leaves out nil fields, and those that skipped names.
func treeOf(v reflect.Value, skipped ...string) any {
	switch v.Kind() {
	case reflect.Pointer:
		if c, isCube := v.Interface().(*cube.Cube); isCube || v.IsNil() {
			return cubeObject(c)
		}
		return treeOf(v.Elem(), skipped...)
	case reflect.Struct:
		fields := object{}
		for field, value := range v.Fields() {
			isNil := (value.Kind() == reflect.Pointer || value.Kind() == reflect.Slice) && value.IsNil()
			if field.IsExported() && !isNil && !slices.Contains(skipped, field.Name) {
				fields[nameOf(field)] = treeOf(value, skipped...)
			}
		}
		return fields
	case reflect.Slice:
		switch values := v.Interface().(type) {
		case []float64:
			return values
		case []int: // a typed array crosses at once, and a list item by item
			numbers := make([]float64, len(values))
			for i, n := range values {
				numbers[i] = float64(n)
			}
			return numbers
		}
		items := make([]any, v.Len())
		for i := range items {
			items[i] = treeOf(v.Index(i), skipped...)
		}
		return items
	case reflect.String:
		return v.String()
	case reflect.Int:
		return int(v.Int())
	}
	return v.Interface()
}

// fromTree is the inverse of treeOf. It passes over what has the wrong type, and fails on a cube that is not sound.
func fromTree(v reflect.Value, tree any) (err error) {
	given := reflect.ValueOf(tree)
	switch fields, _ := tree.(object); {
	case tree == nil:
	case v.Type() == reflect.TypeFor[*cube.Cube]():
		c, err := cubeOf(tree)
		v.Set(reflect.ValueOf(c))
		return err
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return fromTree(v.Elem(), tree)
	case v.Kind() == reflect.Struct:
		for field, value := range v.Fields() {
			if err == nil && field.IsExported() {
				err = fromTree(value, fields[nameOf(field)])
			}
		}
	case given.CanConvert(v.Type()):
		v.Set(given.Convert(v.Type()))
	case v.Kind() == reflect.Slice && given.Kind() == reflect.Slice && given.Len() > 0:
		v.Set(reflect.MakeSlice(v.Type(), given.Len(), given.Len()))
		for i := 0; i < given.Len() && err == nil; i++ {
			err = fromTree(v.Index(i), given.Index(i).Interface())
		}
	}
	return err
}
