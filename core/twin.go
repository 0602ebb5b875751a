package core

import "reflect"

// twin converts between a struct in types.go and the internal one that it was
// generated from. A Go conversion stops at a field of a named type; this goes on.
// Values are shared, never copied.
func twin[To any](from any) To {
	return convert(reflect.ValueOf(from), reflect.TypeFor[To]()).Interface().(To)
}

func convert(from reflect.Value, to reflect.Type) reflect.Value {
	switch {
	case from.CanConvert(to):
		return from.Convert(to)
	case from.IsZero():
		return reflect.Zero(to)
	case to.Kind() == reflect.Pointer:
		pointer := reflect.New(to.Elem())
		pointer.Elem().Set(convert(from.Elem(), to.Elem()))
		return pointer
	case to.Kind() == reflect.Slice:
		items := reflect.MakeSlice(to, from.Len(), from.Len())
		for i := range from.Len() {
			items.Index(i).Set(convert(from.Index(i), to.Elem()))
		}
		return items
	}
	fields := reflect.New(to).Elem()
	for field, value := range fields.Fields() {
		value.Set(convert(from.FieldByName(field.Name), field.Type))
	}
	return fields
}
