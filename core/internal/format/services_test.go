package format

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

// service is made-up numbers in the layout of a weather service or of its software.
type service struct {
	name string
	// text has one line in which ">" starts the form of a row: see fill. rows and steps are
	// "hour", "day", "month" or "year": what a row is, and what the cube's steps must be.
	text, rows, steps string
	stations          int
	variable          string
	// want is parts of the cube as show prints it, and of its notes.
	want []string
}

var (
	stationNames = []string{"ALTO VERDE", "BELO", "CAMPO"}
	placeholders = regexp.MustCompile(`\{[^}]*\}`)
	firstDay     = time.Date(1997, 1, 1, 0, 0, 0, 0, time.UTC)
)

func truth(t time.Time, station int) float64 {
	return float64((t.YearDay()*37+t.Year()*11+t.Hour()*5+station*13)%97) + 0.5
}

func stepsOf(unit string) (all []time.Time) {
	end := firstDay.AddDate(4, 0, 0)
	if unit == "hour" || unit == "40 days" {
		end, unit = firstDay.AddDate(0, 0, 40), strings.Replace(unit, "40 days", "day", 1)
	}
	for t := firstDay; t.Before(end); {
		all = append(all, t)
		t = map[string]time.Time{"hour": t.Add(time.Hour), "day": t.AddDate(0, 0, 1), "month": t.AddDate(0, 1, 0), "year": t.AddDate(1, 0, 0)}[unit]
	}
	return all
}

// fill writes a row. {v} is the value and {w} another, {name}, {id}, {lat} and {lon} are the station's, and {end} is the
// month's last day. {months:FORM}, {days:FORM|PADDING}, {hours:FORM} and {stations:FORM} repeat a form, in which % is the
// value. Any other text in braces is a layout of package time. A leading comma asks for a decimal comma, and {v:7} for a width.
func fill(form string, t time.Time, station int) string {
	return placeholders.ReplaceAllStringFunc(form, func(key string) (text string) {
		key, comma := strings.CutPrefix(key[1:len(key)-1], ",")
		number := func(v float64) string {
			if comma {
				return strings.Replace(fmt.Sprint(v), ".", ",", 1)
			}
			return fmt.Sprint(v)
		}
		name, argument, _ := strings.Cut(key, ":")
		each, padding, _ := strings.Cut(argument, "|")
		repeat := func(n int, at func(k int) (time.Time, int)) string {
			for k := range n {
				if when, where := at(k); when.Month() != t.Month() && name == "days" {
					text += padding
				} else {
					text += strings.NewReplacer("%7", fmt.Sprintf("%7s", number(truth(when, where))), "%", number(truth(when, where))).Replace(each)
				}
			}
			return text
		}
		switch width, _ := strconv.Atoi(argument); name {
		case "v":
			return fmt.Sprintf("%*s", width, number(truth(t, station)))
		case "w":
			return fmt.Sprintf("%*s", width, number(truth(t, station+7)+100))
		case "name":
			return stationNames[station]
		case "id":
			return strconv.Itoa(21205012 + 7919*station)
		case "lat":
			return number(-4.25 - 1.5*float64(station*station))
		case "lon":
			return number(-74.5 + 2.25*float64(station))
		case "end":
			return t.AddDate(0, 1, -1).Format(argument)
		case "months":
			return repeat(12, func(k int) (time.Time, int) { return t.AddDate(0, k, 0), station })
		case "days":
			return repeat(31, func(k int) (time.Time, int) { return t.AddDate(0, 0, k), station })
		case "hours":
			return repeat(24, func(k int) (time.Time, int) { return t.Add(time.Duration(k) * time.Hour), station })
		case "stations":
			return repeat(3, func(k int) (time.Time, int) { return t, k })
		}
		return t.Format(key)
	})
}

func (s service) bytes() []byte {
	head, rest, _ := strings.Cut(s.text, ">")
	form, foot, _ := strings.Cut(rest, "\n")
	out := []byte(head)
	for station := range s.stations {
		for _, t := range stepsOf(s.rows) {
			out = append(out, strings.ReplaceAll(fill(form, t, station), "¶", "\n")+"\n"...)
		}
		if strings.Contains(form, "{stations") {
			break
		}
	}
	return append(out, foot...)
}

func counted(form string, first, last int) (text string) {
	for k := first; k <= last; k++ {
		text += fmt.Sprintf(form, k)
	}
	return text
}

const threePlaces = "x=[-74.5 -72.25 -70] y=[-4.25 -5.75 -10.25]"

var services = []service{
	{"SENAMHI Peru, monthly pages", "Estación : ALTO VERDE\nDepartamento :,LIMA,Provincia :,HUARA,Distrito :,SAYAN\nLatitud :,11°7'30'' S,Longitud :,77°15'0'' W,Altitud :,120 msnm.\nTipo :,CO - Meteorológica,Código :,111026\n" +
		"AÑO / MES / DÍA,TEMPERATURA (°C),,HUMEDAD RELATIVA (%),PRECIPITACIÓN (mm/día)\n,MAX,MIN,,TOTAL\n>{2006-01-02},{w},{w},S/D,{v}\n", "day", "day", 1, "TOTAL", has("x=[-77.25] y=[-11.125]", "units=mm/día")},
	{"SENAMHI Peru, historical", ">{2006} {1} {2} {v} {w} -99.9\n", "day", "day", 1, "column 4", nil},
	{"INMET, BDMEP", "Nome: BELO\nCodigo Estacao: 83377\nLatitude: -15.75\nLongitude: -47.5\nAltitude: 1161.42\nSituacao: Operante\nData Inicial: 1997-01-01\nData Final: 2000-12-31\nPeriodicidade da Medicao: Mensal\n\n" +
		"Data Medicao;PRECIPITACAO TOTAL, DIARIO(mm);TEMPERATURA MAXIMA, DIARIA(°C);\n>{2006-01-02};{,v};null;\n", "day", "day", 1, "", has("x=[-47.5] y=[-15.75]", "units=mm")},
	{"INMET, automatic", "REGIÃO:;CO\nUF:;DF\nESTAÇÃO:;BELO\nCODIGO (WMO):;A001\nLATITUDE:;-15,75\nLONGITUDE:;-47,5\nALTITUDE:;1159,54\nDATA DE FUNDAÇÃO (YYYY-MM-DD):;2000-05-07\n" +
		"DATA (YYYY-MM-DD);HORA (UTC);CHUVA (mm);PRESSAO (mB);\n>{2006/01/02};{1504} UTC;{,v};-9999;\n", "hour", "hour", 1, "CHUVA", has("x=[-47.5] y=[-15.75]")},
	{"ANA Hidroweb", "Sistema de Informações Hidrológicas\nNivelConsistencia: 1 = Bruto, 2 = Consistido\nStatus: 0 = Branco, 1 = Real\n\nEstacaoCodigo;NivelConsistencia;Data;TipoMedicaoChuvas;Maxima;Total;" +
		counted("Chuva%02d;", 1, 31) + counted("Chuva%02dStatus;", 1, 31) + "\n>1943001;1;{02/01/2006};1;{,w};{,w};{,days:%;|;}" + strings.Repeat("1;", 31) + "\n", "month", "day", 1, "", has("name=Chuva;")},
	{"ANA Hidroweb's totals", "EstacaoCodigo;Data;Total;" + counted("Chuva%02d;", 1, 31) + "\n>1943001;{02/01/2006};{,v};{,days:%;|;}\n", "month", "month", 1, "Total", nil},
	{"IDEAM DHIME", "CodigoEstacion,NombreEstacion,Latitud,Longitud,Altitud,Categoria,Entidad,FechaInstalacion,FechaSuspension,IdParametro,Etiqueta,Frecuencia,Fecha,Valor,Grado,Calificador,NivelAprobacion\n" +
		">{id},{name} [{id}],{lat},{lon},2547,Pluviométrica,IDEAM,15/01/1972 00:00,,PRECIPITACION,PTPM_CON,Diaria,{2006-01-02} 00:00,{v},50,,900\n", "day", "day", 3, "", has(threePlaces, `"BELO [21212931]"`)},
	{"IDEAM DHIME, without positions", "CodigoEstacion,NombreEstacion,Variable,Parametro,Fecha,Unidad,Valor,NivelAprobacion\n>{id},{name},PRECIPITACION,Día pluviométrico,{2006-01-02} 00:00,mm,{v},Preliminar\n", "day", "day", 3, "", has(`labels=["ALTO VERDE" "BELO" "CAMPO"]`)},
	{"SMN Mexico", "  CNA-SMN-CG-GMC-SMAA-CLIMATOLOGIA\n  BASE DE DATOS CLIMATOLOGICA\n  DATOS DISPONIBLES A MARZO 2020\n\nESTACION  : 1001\nNOMBRE    : BELO\nLATITUD   : 021.850°\nLONGITUD  : -102.250°\nALTITUD   : 1,890 msnm\nGENERADO  : 06/04/2020\n\n" +
		"           PRECIP  EVAP   TMAX   TMIN\n  FECHA     (MM)   (MM)   (°C)   (°C)\n>{02/01/2006} {v:6}   Nulo {w:6} {w:6}\n--------------------------------------\n", "day", "day", 1, "PRECIP", has("x=[-102.25] y=[21.85]", "units=MM")},
	{"SMN Mexico, with tabs", "ESTACIÓN  : 1001\nLATITUD   : 21.85 °\nLONGITUD  : -102.25 °\n\nFECHA\t\tPRECIP\tEVAP\tTMAX\tTMIN\n\t\t(mm)\t(mm)\t(°C)\t(°C)\n>{2006-01-02}\t{v}\tNULO\t{w}\t{w}\n", "day", "day", 1, "PRECIP", has("x=[-102.25] y=[21.85]")},
	{"SMN Argentina", "FECHA    TMAX  TMIN  NOMBRE\n-------- ----- ----- ----------\n>{02012006} {v:5} {w:5} {name}\n", "day", "day", 3, "TMAX", has(`labels=["ALTO VERDE" "BELO" "CAMPO"]`)},
	{"DMC Chile", "agno;mes;dia;valor\n>{2006};{1};{2};{v}\n", "day", "day", 1, "", nil},
	{"CR2 Chile", "codigo_estacion,01000005,01001002,01001003\nfuente,DGA,DGA,DMC\nnombre,ALTO VERDE,BELO,CAMPO\naltura,4080,4400,4570\nlatitud,-4.25,-5.75,-10.25\nlongitud,-74.5,-72.25,-70\ncodigo_cuenca,10,10,10\nnombre_cuenca,Altiplanicas,Altiplanicas,Loa\n" +
		"codigo_sub_cuenca,100,100,100\nnombre_sub_cuenca,A,B,B\ninicio_observaciones,1968-05-01,1962-01-01,1970-01-01\nfin_observaciones,2018-01-01,2018-02-01,2017-01-01\ncantidad_observaciones,17000,18000,9000\ninicio_automatica,-,-,-\n>{2006-01-02}{stations:,%}\n", "day", "day", 3, "", has(threePlaces, `"BELO"`)},
	{"Météo-France, daily", "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJ;RR;QRR;TN;QTN;HTN;QHTN\n>{id};{name};{lat};{lon};250;{20060102};{v};1;{w};1;0530;9\n", "day", "day", 3, "RR", has(threePlaces, `"BELO"`)},
	{"Météo-France, hourly", "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJHH;RR1;QRR1\n>{id};{name};{lat};{lon};250;{2006010215};{v};1\n", "hour", "hour", 3, "", has(threePlaces)},
	{"BoM, daily", "Product code,Bureau of Meteorology station number,Year,Month,Day,Rainfall amount (millimetres),Period over which rainfall was measured (days),Quality\n>IDCJAC0009,066062,{2006,01,02},{v},1,Y\n", "day", "day", 1, "", has("units=millimetres")},
	{"BoM, monthly", "Product code,Station Number,Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual\n>IDCJAC0001,066062,{2006}{months:,%},null\n", "year", "month", 1, "", nil},
	{"DWD, daily", "STATIONS_ID;MESS_DATUM;QN_6;  RS; RSF;SH_TAG;NSH_TAG;eor\n>       1522;{20060102};    9;{v:7};   6;-999;-999;eor\n", "day", "day", 1, "RS", nil},
	{"DWD, regional means", "Zeitreihen fuer Gebietsmittel, erstellt am: 20220602\nJahr;Monat;Brandenburg/Berlin;Bayern;Deutschland;\n>{2006;01};{w:8};{v:8};{w:8};\n", "month", "month", 1, "Bayern", nil},
	{"KNMI", "# BRON: KNMI\n#\n# STN      LON(east)   LAT(north)     ALT(m)  NAME\n# 21205012:  -74.500  -4.250  0.70  ALTO VERDE\n# 21212931:  -72.250  -5.750  1.90  BELO\n# 21220850:  -70.000  -10.250  1.90  CAMPO\n#\n" +
		"# YYYYMMDD = Datum (YYYY=jaar MM=maand DD=dag);\n# RH       = Etmaalsom (in 0.1 mm) (-1 voor <0.05 mm);\n#\n# STN,YYYYMMDD,   TG,   RH\n#\n>  {id},{20060102},{w:5},{v:5}\n", "day", "day", 3, "RH", has(threePlaces)},
	{"KNMI, hourly", "BRON: KNMI\n\nHH        = tijd (HH=uur, UT.12 UT=13 MET, 14 MEZT)\n\n# STN,YYYYMMDD,   HH,   DD,    T\n\n>  260,{20060102},   {15},  230,{v:5}\n", "hour", "hour", 1, "T", nil},
	{"KNMI, monthly", "MONTHLY SUM\nSTN      = station number\n\nSTN,YYYY,   JAN,   FEB,   MAR,   APR,   MAY,   JUN,   JUL,   AUG,   SEP,   OCT,   NOV,   DEC,  YEAR\n\n>260,{2006}{months:,%7},{w:7}\n", "year", "month", 1, "", nil},
	{"ECA&D", "EUROPEAN CLIMATE ASSESSMENT & DATASET, file created on 22-03-2021\nFILE FORMAT (MISSING VALUE CODE IS -9999):\n\n01-06 STAID: Station identifier\n15-22 DATE : Date YYYYMMDD\n24-28 RR   : amount in 0.1 mm\n30-34 Q_RR : Quality code (0='valid'; 1='suspect'; 9='missing')\n\n" +
		"STAID, SOUID,    DATE,   RR, Q_RR\n>  1860,107054,{20060102},{v:5},    0\n", "day", "day", 1, "", has("name=RR;")},
	{"Met Office, regions", "Areal values from 1km gridded data\nAreal series, starting in 1997\nLast updated 01-Apr-2026 11:34\nyear    jan    feb    mar    apr    may    jun    jul    aug    sep    oct    nov    dec     win     ann\n>{2006}{months:%7}     ---{w:8}\n" +
		"2001                                                                                       201.5   302.5\n", "year", "month", 1, "", has("filled up")},
	{"Met Office, a station", "Belo\nLocation 507800E 176700N, Lat 51.479 Lon -0.449, 25m amsl\nEstimated data is marked with a * after the value.\nMissing data (more than 2 days missing in month) is marked by  ---.\n" +
		"   yyyy  mm   tmax    tmin      af    rain     sun\n              degC    degC    days      mm   hours\n>   {2006  01} {w:6}  {w:6}     ---  {v:6}*    ---\nSite closed\n", "month", "month", 1, "rain", has("x=[-0.449] y=[51.479]", "units=mm")},
	{"Met Office, Hadley Centre's daily rain", "Daily England & Wales precipitation (mm). Values may change after QC.\nFormat is YEAR, MONTH, 1-31 daily precipitation values.\n\n> {2006   1}{days:%7| -99.99}\n", "month", "day", 1, "", nil},
	{"NOAA, Climate Data Online", `"STATION","NAME","LATITUDE","LONGITUDE","ELEVATION","DATE","PRCP","PRCP_ATTRIBUTES"` + "\n" + `>"USC{id}","{name}, US","{lat}","{lon}","12.2","{2006-01-02}","{v}",",,7,0700"` + "\n", "day", "day", 3, "", has(threePlaces)},
	{"NOAA, GHCN by year", ">ZZC{id},{20060102},TMAX,{w},,,7,¶ZZC{id},{20060102},PRCP,{v},,,7,0700\n", "day", "day", 3, "PRCP", has(`labels=["ZZC21205012" `)},
	{"NOAA, Climate at a Glance", "Contiguous U.S., Precipitation\nUnits: Inches\nBase Period: 1901-2000\nMissing: -99\nDate,Value,Anomaly\n>{200601},{v},{w}\n", "month", "month", 1, "Value", nil},
	{"NOAA, a buoy", "#YY  MM DD hh mm WDIR WSPD\n#yr  mo dy hr mn degT m/s\n>{2006 01 02 15 04} 230 {v:4}\n", "hour", "hour", 1, "WSPD", nil},
	{"Environment Canada", "Longitude (x),Latitude (y),Station Name,Climate ID,Date/Time,Year,Month,Day,Data Quality,Total Precip (mm),Total Precip Flag\n>{lon},{lat},{name},{id},{2006-01-02,2006,01,02},,{v},\n", "day", "day", 3, "", has(threePlaces)},
	{"IMD, subdivisions", "SUBDIVISION,YEAR,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANNUAL,Jan-Feb,Mar-May,Jun-Sep,Oct-Dec\n>{name},{2006}{months:,%},{w},{w},{w},{w},{w}\n", "year", "month", 3, "", has(`"BELO"`)},
	{"IMD, daily", "INDEX YEAR MN DT ..MAX ..MIN ...R/F\n>43003 {2006 01 02} {w:5} {w:5} {v:6}\n", "day", "day", 1, "...R/F", nil},
	{"BMKG", ",ID WMO,:  96745\n,Nama Stasiun,:  Belo\n,Lintang,:  -6.15\n,Bujur,:  106.75\n,,\nTanggal,Tn,RR,ddd_car\n>{02-01-2006},{w},{v},NW\n,,\nKeterangan :,,\n8888: data tidak terukur,,\n9999: Tidak Ada Data,,\n", "day", "day", 1, "RR", nil},
	{"PAGASA", "YEAR,MONTH,DAY,RAINFALL,TMAX\n>{2006,1,2},{v},-999\n", "day", "day", 1, "RAINFALL", nil},
	{"JMA", "ダウンロードした時刻：2020/01/01 10:00:00\n\n,東京,東京,東京\n年月日,降水量の合計(mm),降水量の合計(mm),降水量の合計(mm)\n,,品質情報,均質番号\n>{2006/1/2},{v},8,1\n", "day", "day", 1, "", nil},
	{"SMHI", "Stationsnamn;Stationsnummer;Mäthöjd (meter över marken)\nBelo;127560;2.0\n\nParameternamn;Beskrivning;Enhet\nNederbördsmängd;summa 1 dygn, kl 06;millimeter\n\n" +
		"Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud (decimalgrader);Longitud (decimalgrader)\n1951-01-01 00:00:00;2026-02-28 23:59:59;87.0;62.5;17.75\n\n" +
		"Från Datum Tid (UTC);Till Datum Tid (UTC);Representativt dygn;Nederbördsmängd;Kvalitet;;Tidsutsnitt:\n>{2006-01-02} 06:00:01;{2006-01-02} 23:00:00;{2006-01-02};{v};G\n", "day", "day", 1, "", has("x=[17.75] y=[62.5]")},
	{"MeteoSwiss", "station_abbr;reference_timestamp;rre150d0;tre200d0\n>{name};{02.01.2006 15:04};{v};{w}\n", "day", "day", 3, "rre150d0", nil},
	{"AEMET", "Clave;Año;Mes;Nombre;Altitud;" + counted("P%d;", 1, 31) + "\n>C{id};{2006;1};{name};667;{days:%;|;}\n", "month", "day", 3, "", has(`"BELO"`)},
	{"IMGW Poland", `>"{id}","{name}","{2006}","{01}","{02}",{v},"",0,"9"` + "\n", "day", "day", 3, "column 6", has(`"BELO"`)},
	{"Roshydromet", ">{id};{2006; 1; 2};0;{w};{v}\n", "day", "day", 3, "column 7", nil},
	{"MGM Turkey", "Istasyon_No|Istasyon_Adi|YIL|AY|GUN|TOPLAM_YAGIS_mm\n>{id}|{name}|{2006|1|2}|{v}\n", "day", "day", 3, "", has(`"BELO"`)},
	{"ClimSoft, daily form", "StationID,StationName,Lat,Lon,Elev,Year,Month," + counted("%d,", 1, 31) + "Total\n>{id},{name},{lat},{lon},1200,{2006,1},{days:%,|,}{w}\n", "month", "day", 3, "", has(threePlaces)},
	{"ClimSoft, with flags", "stationId,elementId,yyyy,mm,hh," + counted("day%02[1]d,flag%02[1]d,", 1, 31) + "total\n>{id},5,{2006,1},6,{days:%,,|,M,}\n", "month", "day", 3, "", nil},
	{"ClimSoft, hourly form", "stationId,yyyy,mm,dd," + counted("hh_%02d,", 0, 23) + "total\n>{id},{2006,1,2},{hours:%,}\n", "40 days", "hour", 3, "", nil},
	{"CLIDATA", "Eg gh id,Name,Geogr1,Geogr2,Elevation,Eg el abbreviation,Year,Month,Time," + counted("Val%02d,", 1, 31) + "\n>ET{id},{name},{lon},{lat},2354,PRECIP,{2006,01},09:00,{days:%,|,}\n", "month", "day", 3, "", has(`"BELO"`)},
	{"CDT", "ID,ALTO VERDE,BELO,CAMPO\nLON,-74.5,-72.25,-70\nLAT,-4.25,-5.75,-10.25\nDAILY/ELEV,2354,100,-99\n>{20060102}{stations:,%}\n", "day", "day", 3, "", has(threePlaces, `"BELO"`)},
	{"stations across, under years and months", ",Latitude,-4.25,-5.75,-10.25\n,Longitude,-74.5,-72.25,-70\nYear,Month,ALTO VERDE,BELO,CAMPO\n>{2006,Jan}{stations:,%}\n", "month", "month", 3, "", has(threePlaces, `"BELO"`)},
	{"SAWS", "Daily Rain (mm) Data for station [0513314C9] - BELO Measured at 08:00\nClimNo\tStasName\tLatitude\tLongitude\tDateT\tRain\n>{id}C9\t{name}\t{,lat}\t{,lon}\t{2006/01/02}\t{,v}\n", "day", "day", 3, "", has(threePlaces, `"BELO"`)},
	{"Climate Explorer", "# precipitation [mm/month] from GHCN\n# coordinates: 52.10N, 5.18E\n> {2006}{months:%7}\n", "year", "month", 1, "", nil},
	{"DSSAT", "*WEATHER DATA : Belo\n\n@ INSI      LAT     LONG  ELEV   TAV   AMP\n  BELO   -4.250  -74.500    10  20.9  13.0\n@DATE  SRAD  RAIN\n>{06002}{w:6}{v:6}\n", "day", "day", 1, "RAIN", has("x=[-74.5] y=[-4.25]")},
	{"FEWS NET", "PCODE,year,month,Data\n>ZZ{id},{2006,1},{v}\n", "month", "month", 3, "", nil},
}

func TestServices(t *testing.T) {
	for _, s := range services {
		t.Run(s.name, func(t *testing.T) {
			c := mustOpen(t, one("a.txt", s.bytes()), Options{Variable: s.variable})
			steps := stepsOf(s.steps)
			if len(c.Time) != len(steps) || c.Cells() != s.stations {
				t.Fatalf("%d steps of %d cells, want %d of %d: %.300s %q", c.Steps(), c.Cells(), len(steps), s.stations, show(c), c.Notes)
			}
			for step, when := range steps {
				d, _ := calendar.Standard.Parse(c.Time[step])
				for cell := range s.stations {
					if got := time.Date(d.Year, time.Month(d.Month), d.Day, 0, 0, d.Second, 0, time.UTC); !got.Equal(when) || c.At(step, cell) != truth(when, cell) {
						t.Fatalf("%s, station %d: %v, want %v at %v", c.Time[step], cell, c.At(step, cell), truth(when, cell), when)
					}
				}
			}
			c.Time, c.Float64 = nil, nil
			for _, part := range s.want {
				if got := show(c) + strings.Join(c.Notes, " "); !strings.Contains(got, part) {
					t.Errorf("got %s\nwant %s", got, part)
				}
			}
		})
	}
}
