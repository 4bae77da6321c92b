package road

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/table"
	"github.com/slipstream-sim/slipstream/internal/units"
)

const (
	earthRadius = 6371008.8 // m, the mean
	minMove     = 5.0       // m; less is a receiver's jitter, which would lengthen the road at every halt
	maxTrackGap = 1000.0    // m; tracks further apart are not one road
	maxGPXDepth = 100       // elements within each other; a track with extensions has 7
)

type gpxPoint struct {
	line                int
	latitude, longitude float64 // rad
	altitude            float64 // m; NaN if it is missing
	first               bool    // of its track or route
}

// readGPX joins a file's tracks or, if it has none, its routes. The gap between
// two segments is driven, as receivers start a new one after a tunnel.
func readGPX(content []byte) (survey, error) {
	points, err := gpxPoints(content)
	if err != nil {
		return survey{}, err
	}
	last := points[0]
	samples := []sample{{last.line, 0, last.altitude}}
	for _, point := range points[1:] {
		end := &samples[len(samples)-1]
		move := greatCircle(last, point)
		switch {
		case point.first && move > maxTrackGap:
			return survey{}, fmt.Errorf("line %d: this track or route starts %.1f km from the end of the one before; "+
				"keep one road in the file", point.line, move/units.KM)
		case move >= minMove:
			samples = append(samples, sample{point.line, end.position + move, point.altitude})
			last = point
		case math.IsNaN(end.value):
			end.value = point.altitude
		}
	}
	return survey{samples: samples}, nil
}

func gpxPoints(content []byte) ([]gpxPoint, error) {
	source := xml.NewDecoder(bytes.NewReader(content))
	source.Entity = xml.HTMLEntity
	source.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder := xml.NewTokenDecoder(&shallowXML{source: source})
	points := map[string][]gpxPoint{}
	var first bool
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%w; export the GPX file again", err)
		}
		element, _ := token.(xml.StartElement)
		switch name := element.Name.Local; name {
		case "trk", "rte":
			first = true
		case "trkpt", "rtept":
			line, _ := source.InputPos()
			point, err := decodePoint(decoder, element, line)
			if err != nil {
				return nil, err
			}
			point.first, first = first, false
			points[name] = append(points[name], point)
		}
	}
	for _, name := range []string{"trkpt", "rtept"} {
		if len(points[name]) > 0 {
			return points[name], nil
		}
	}
	return nil, errors.New("it holds no <trkpt> or <rtept>; export the road as a GPX track or route")
}

// shallowXML passes tokens on until they are nested too deeply.
type shallowXML struct {
	source *xml.Decoder
	depth  int
}

func (s *shallowXML) Token() (xml.Token, error) {
	token, err := s.source.Token()
	switch token.(type) {
	case xml.StartElement:
		s.depth++
	case xml.EndElement:
		s.depth--
	}
	if s.depth > maxGPXDepth {
		line, _ := s.source.InputPos()
		return nil, fmt.Errorf("line %d: elements are nested deeper than the limit of %d", line, maxGPXDepth)
	}
	return token, err
}

func decodePoint(decoder *xml.Decoder, element xml.StartElement, line int) (gpxPoint, error) {
	var written struct {
		Lat string `xml:"lat,attr"`
		Lon string `xml:"lon,attr"`
		Ele string `xml:"ele"`
	}
	if err := decoder.DecodeElement(&written, &element); err != nil {
		return gpxPoint{}, fmt.Errorf("%w; export the GPX file again", err)
	}
	latitude := gpxNumber(written.Lat)
	longitude := gpxNumber(written.Lon)
	altitude := gpxNumber(written.Ele)
	if !(math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360) {
		return gpxPoint{}, fmt.Errorf(`line %d: lat=%q lon=%q is no place; write degrees, as in lat="43.75" lon="7.41"`,
			line, written.Lat, written.Lon)
	}
	if math.IsNaN(altitude) && !table.Missing(written.Ele) {
		return gpxPoint{}, fmt.Errorf("line %d: the elevation %q is no number; write metres, as in <ele>312.5</ele>",
			line, written.Ele)
	}
	return gpxPoint{line: line, latitude: latitude * degree, longitude: longitude * degree, altitude: altitude}, nil
}

// gpxNumber returns NaN for what is not a number.
func gpxNumber(written string) float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(written), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// greatCircle returns a distance in m by the haversine formula, which is accurate for near points.
func greatCircle(a, b gpxPoint) float64 {
	north := math.Sin((b.latitude - a.latitude) / 2)
	east := math.Sin((b.longitude - a.longitude) / 2)
	haversine := north*north + math.Cos(a.latitude)*math.Cos(b.latitude)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1)))
}
