#include "tracks/csv_keys.h"

#include "support/scenes.h"
#include "text/encoding.h"

namespace earshot::test {
namespace {

constexpr tracks::ValueShape kPosition{"position", true, -1e9, 1e9};
constexpr tracks::ValueShape kGain{"gain", false, 0, 1e9, true};

std::string fault_of(const std::string& text, const tracks::ValueShape& shape = kPosition) {
  try {
    tracks::parse_csv_keys(text, shape);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no fault";
}

TEST_CASE("every way to save a trajectory gives the same keys") {
  for (const std::string text : {
           "0,1.5,-2,3\n0.5,4,5,6.25",
           "time,x,y,z\r\n0,1.5,-2,3\r\n0.5,4,5,6.25\r\n",
           "\xEF\xBB\xBFTime (s); X; Y; Z\n0;1,5;-2;3\n0,5;4;5;6,25\n",
           "0\t1,5\t-2\t3\r0,5\t4\t5\t6,25\r",
           "  0   1.5  -2  3 \n 0.5  4  5  6.25\n",
           "0 1,5 -2 3\n0,5 4 5 6,25\n",
           "0, 1.5, -2, 3\n0.5, 4, 5, 6.25\n",
           "\"time\",\"x\",\"y\",\"z\"\n\"0\",\"1,5\",\"-2\",\"3\"\n\"0,5\",\"4\",\"5\",\"6,25\"\n",
           "Flight 7, take 2\n\ntime,x,y,z\n\n0,1.5,-2,3\n,,,\n# half way\n0.5,4,5,6.25,\n",
           "sep=;\nz;note;t;pos_y;x [m]\n3;\"a;\nb\";0;-2;1.5\n6.25;;5e-1;+5;4\n",
           ",time,x,y,z\n0,0,1.5,-2,3\n1,0.5,4,5,6.25\n",
           "# time z y x\n0 3 -2 1.5\n0.5 6.25 5 4\n",
           "Zeit,Ost,Oben,Nord\n0,1.5,\u22122,3\n0.5,4,5,6.25\n",
       }) {
    CAPTURE(text);
    const auto keys = tracks::parse_csv_keys(text::decode(text), kPosition);
    REQUIRE(keys.size() == 2);
    CHECK((keys[0].time == 0 && keys[0].value == Vec3{1.5, -2, 3}));
    CHECK((keys[1].time == 0.5 && keys[1].value == Vec3{4, 5, 6.25}));
  }
}

TEST_CASE("a gain may be in decibels, by its cell or by its heading") {
  for (const char* text : {"0,-20 dB\n", "time,gain (dB)\n0,-20\n", "gain;t\n0,1;0\n"}) {
    CHECK(tracks::parse_csv_keys(text, kGain).at(0).value.x == doctest::Approx(0.1));
  }
}

TEST_CASE("what is wrong or ambiguous is refused, with its row") {
  CHECK_CONTAINS(fault_of("t,x,y,z\n1,0,0,0\n\n0.5,0,0,0\n"), "row 4: time goes backwards");
  CHECK_CONTAINS(fault_of("0,0,0,0\n1,0,,0\n"), "row 2: the cell for y is empty");
  CHECK_CONTAINS(fault_of("0,0,0,0\n1,0,nan,0\n"), "row 2: y is `nan`");
  CHECK_CONTAINS(fault_of("O,0,0,0\n1,0,0,0\n"), "row 1: time is `O`");
  CHECK_CONTAINS(fault_of("t,x,y,z\n#DIV/0!,0,0,0\n1,0,0,0\n"), "row 2: time is `#DIV/0!`");
  CHECK_CONTAINS(fault_of("0,0,0,0\n#0.5,0,0,0\n#N/A,0,0,0\n"), "row 3: time is `#N/A`");
  CHECK_CONTAINS(fault_of("#WERT!,1\n1,1\n", kGain), "row 1: time is `#WERT!`");
  CHECK_CONTAINS(fault_of("0,0,1,5,2,3\n"), "row 1: 6 cells are too many");
  CHECK_CONTAINS(fault_of("t,x,y,z\n0,5,1,2,3\n"), "row 2: 5 cells are too many");
  CHECK_CONTAINS(fault_of("0;1,234;0;0\n0.5;0;0;0\n"), "decimal comma");
  CHECK_CONTAINS(fault_of("time_ms,x,y,z\n0,0,0,0\n"), "convert it to seconds");
  CHECK_CONTAINS(fault_of("x,y,z,when\n0,0,0,0\n"), "does not fit time,x,y,z");
  CHECK_CONTAINS(fault_of("time,azimuth,elevation,distance\n0,0,0,1\n"), "does not fit time,x,y,z");
  CHECK_CONTAINS(fault_of("time,x,y,z\n"), "no rows");
  CHECK_CONTAINS(fault_of("0,1\n1,-3\n", kGain), "row 2: value is -3, but must be from 0");
}

}  // namespace
}  // namespace earshot::test
