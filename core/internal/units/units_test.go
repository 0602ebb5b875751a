package units

import (
	"math"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

func period(t *testing.T, from, to string) calendar.Period {
	t.Helper()
	ends, err := calendar.Standard.ParseAll([]string{from, to})
	if err != nil {
		t.Fatal(err)
	}
	return calendar.Period{From: ends[0], To: ends[1]}
}

// The lengths are those of February 2000, which has 29 days.
func TestRates(t *testing.T) {
	const seconds = 29 * 86400
	for _, want := range []struct {
		units, name, amount string
		length              float64
	}{
		{"mm/day", "", "mm", 29}, {"mm d**-1", "", "mm", 29}, {" MM / Day", "", "MM", 29}, {"mm.d-1", "", "mm", 29}, {"mm per day", "", "mm", 29},
		{"m/day", "", "m", 29}, {"m of water equivalent day-1", "", "m of water equivalent", 29}, {"mm h-1", "", "mm", 29 * 24}, {"inches/hr", "", "inches", 29 * 24},
		{"kg m-2 s-1", "", "kg m-2", seconds}, {"kg/m^2/s", "", "kg/m^2", seconds}, {"kg m**-2 s**-1", "", "kg m**-2", seconds},
		{"m s**-1", "tprate", "m", seconds}, {"m/s", "Runoff", "m", seconds}, {"m3/s", "", "m3", seconds}, {"m**3 s**-1", "", "m**3", seconds},
		{"mm/month", "", "mm", 1}, {"mm/dekad", "", "mm", 3}, {"mm/pentad", "", "mm", 6}, {"kg/ha/yr", "", "kg/ha", 1.0 / 12}, {"MJ m-2 d-1", "", "MJ m-2", 29},
	} {
		r, ok := RateOf(want.units, want.name)
		if got := r.Length(calendar.Standard, period(t, "2000-02", "2000-03")); !ok || r.Amount != want.amount || !(math.Abs(got-want.length) < 1e-12) {
			t.Errorf("%q: %v, %q, %v", want.units, ok, r.Amount, got)
		}
	}
	for _, units := range []string{"", "mm", "kg/ha", "t/ha", "m/s", "m s-1", "cm/s", "km/h", "W m-2", "K/day", "Pa s-1", "s-1", "m2 s-1", "kg kg-1", "/day", "days"} {
		if _, ok := RateOf(units, "wind"); ok {
			t.Errorf("%q is taken for a rate", units)
		}
	}
}

func TestLengthOfUnevenUnits(t *testing.T) {
	for _, want := range []struct {
		units, from, to string
		length          float64
	}{
		{"mm/dekad", "2001-02-21", "2001-03-01", 1}, {"mm/dekad", "2001-01-21", "2001-02-01", 1}, {"mm/pentad", "2001-02-26", "2001-03-01", 1},
		{"mm/month", "2001-02-01", "2001-02-08", 0.25}, {"mm/month", "2001-06-01", "2001-10-01", 4},
	} {
		r, _ := RateOf(want.units)
		if got := r.Length(calendar.Standard, period(t, want.from, want.to)); got != want.length {
			t.Errorf("%v: got %v", want, got)
		}
	}
}

// The names are those of CF's table of standard names.
func TestAmountName(t *testing.T) {
	for rate, want := range map[string]string{
		"precipitation_flux": "precipitation_amount", "lwe_precipitation_rate": "lwe_thickness_of_precipitation_amount",
		"precipitation_amount": "precipitation_amount", "air_temperature": "", "": "",
	} {
		if got := AmountName(rate); got != want {
			t.Errorf("%q gives %q", rate, got)
		}
	}
}
