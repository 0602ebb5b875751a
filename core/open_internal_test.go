package core

import (
	"bytes"
	"encoding/json"
	"testing"
)

func TestEveryOpenOptionReachesTheReaders(t *testing.T) {
	options := OpenOptions{"a", new(1.0), []float64{2}, "b", "c", 3, &TimeAxis{"d", "e"}, "f", []float64{4}, "g", "h", "i", "j", new(5.0), &Onset{Days: new(6)}, "k", "l", new(7), map[string]string{"m": "n"}}
	want, err := json.Marshal(options)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := json.Marshal(options.internal()); err != nil || !bytes.Equal(got, want) || options.internal().LevelName != "k" {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}
