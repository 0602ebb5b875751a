package dates

import (
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

func joined(s Series) string { return strings.Join(calendar.Format(s.Dates), " ") }

func TestParse(t *testing.T) {
	for want, texts := range map[string][]string{
		"2001-03-15": {"2001-03-15", "2001/3/15", "20010315", "2001074", "15.03.2001", "3/15/01", "15 März 2001", "15MAR2001", "Thu, 15 Mar 2001",
			"15 de marzo de 2001", "2001年3月15日", "2001-03-15 00:00:00 UTC", "2001-03-14T24:00", "36965", "984614400", "984614400000"},
		"2001-04-01":          {"2001-04", "200104", "04/2001", "Apr-01", "April 2001", "2001M04", "2001-Q2", "2001.25"},
		"2001-03-15T18:30:00": {"2001-03-15T18:30:00.000Z", "3/15/2001 6:30 PM", "2001-03-15 19:30+01:00", "2001-03-15T13:30:00-0500", "200103151830", "20010315T183000"},
		"-0100-01-01":         {"-0100-01-01"},
		"":                    {"", "soon", "2001-13", "2001-02-29", "31/31/2001", "2001-03-15 25:00", "2001-03-15 10:00 EST", "1/2", "March"},
	} {
		for _, text := range texts {
			if got, _, err := Parse([]string{text}, "", ""); joined(got) != want || (err != nil) != (want == "") {
				t.Errorf("%q gives %q, %v; want %q", text, joined(got), err, want)
			}
		}
	}
}

func TestInNames(t *testing.T) {
	for names, want := range map[string]string{
		"chirps-v2.0.1999.12 chirps-v2.0.2000.01":                           "1999-12-01 2000-01-01",
		"MOD13.A2001065.h21v09.2020100123456 MOD13.A2001081.h21.2020101123": "2001-03-06 2001-03-22",
		"LC08_190025_20200105_20200823 LC08_190025_20200121_20200824":       "2020-01-05 2020-01-21",
		"CHELSA_pr_12_1999_V.2.1 CHELSA_pr_01_2000_V.2.1":                   "1999-12-01 2000-01-01",
		"base1981-2010_2015 base1981-2010_2016":                             "2015-01-01 2016-01-01",
		"radar_20010101_0630 radar_20010101_0640":                           "2001-01-01T06:30:00 2001-01-01T06:40:00",
		"rain_Jan_2001 rain_Feb_2001":                                       "2001-01-01 2001-02-01",
		"frame0001 frame0002":                                               "",
		"a_2001 b":                                                          "",
	} {
		if got, err := InNames(strings.Fields(names), "", ""); joined(got.Series) != want || err != nil {
			t.Errorf("%s gives %q, %v; want %q", names, joined(got.Series), err, want)
		}
	}
}
