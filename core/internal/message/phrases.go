package message

import (
	"strconv"
	"strings"
)

// The phrases that both notes and errors use.
var (
	// Every is a period of the option "every", or a season.
	Every = Words("every", "day", "week", "dekad", "month", "year", "season")
	// Issued is the month, from 1, in which a model's forecasts start.
	Issued = Select("issued", "1", "January", "2", "February", "3", "March", "4", "April", "5", "May", "6", "June",
		"7", "July", "8", "August", "9", "September", "10", "October", "11", "November", "12", "December")
	// CyclePart is the part of a cycle over which anomalies take a mean.
	CyclePart = Select("part", "year", "year", "month", "calendar month", "step", "step of the year", "day", "calendar day",
		"hour", "hour of the day", "month_hour", "hour of each calendar month")
)

// Predictor tells of a predictor, or of a model that gives guidance, by its number from 1, and by its name if it has one.
const Predictor = `{guidance, select, yes {model} other {predictor}} {predictor}{named, select, yes { ("{name}")} other {}}`

// When returns the template of a value that is an ISO date or, in a record that is not "dated", the number of a step.
func When(name string) string { return "{dated, select, yes {} other {step }}{" + name + "}" }

// Month returns the template of a value that is a month, from 1 to 12.
func Month(name string) string {
	template := "{" + name + ", plural,"
	for i, month := range strings.Fields("January February March April May June July August September October November") {
		template += " =" + strconv.Itoa(i+1) + " {" + month + "}"
	}
	return template + " other {December}}"
}
