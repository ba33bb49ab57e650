#include "tracks/csv_keys.h"

#include "support/scenes.h"
#include "text/encoding.h"

namespace earshot::test {
namespace {

constexpr tracks::ValueShape kPosition{"position", true, -1e9, 1e9};
constexpr tracks::ValueShape kGain{"gain", false, 0, 1e9, true};
constexpr tracks::ValueShape kYaw{"yaw", false, -1e9, 1e9};

std::string warnings_of(const std::string& text, const tracks::ValueShape& shape = kPosition) {
  std::string all;
  for (const std::string& warning : tracks::parse_csv_keys(text, shape).warnings) all += warning;
  return all;
}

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
           "Version,1.2,Rate,100\n\nFrame,Time,X,Y,Z\n0,0,1.5,-2,3\n1,0.5,4,5,6.25\n",
           "Zeit,Ost,Oben,Nord\n0,1.5,\u22122,3\n0.5,4,5,6.25\n",
       }) {
    CAPTURE(text);
    const auto keys = tracks::parse_csv_keys(text::decode(text), kPosition).keys;
    REQUIRE(keys.size() == 2);
    CHECK((keys[0].time == 0 && keys[0].value == Vec3{1.5, -2, 3}));
    CHECK((keys[1].time == 0.5 && keys[1].value == Vec3{4, 5, 6.25}));
  }
}

TEST_CASE("a gain may be in decibels, by its cell or by its heading") {
  for (const char* text : {"0,-20 dB\n", "time,gain (dB)\n0,-20\n", "gain;t\n0,1;0\n"}) {
    CHECK(tracks::parse_csv_keys(text, kGain).keys.at(0).value.x == doctest::Approx(0.1));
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
  CHECK_CONTAINS(fault_of("time_ms,x,y,z\n0,0,0,0\n"), R"(add "time_unit": "ms")");
  CHECK_CONTAINS(fault_of("x,y,z,when\n0,0,0,0\n"), "does not fit time,x,y,z");
  CHECK_CONTAINS(fault_of("time,azimuth,elevation,distance\n0,0,0,1\n"), "does not fit time,x,y,z");
  CHECK_CONTAINS(fault_of("time,x,y,z\n"), "no rows");
  CHECK_CONTAINS(fault_of("0,1\n1,-3\n", kGain), "row 2: value is -3, but must be from 0");
}

TEST_CASE("angles, rotations and quaternions are not taken as x, y and z") {
  for (const auto& [header, cause] : {
           std::pair{"time,azi,ele,dist", "column 2, `azi`, names an angle"},
           {"t,r,theta,phi", "column 3, `theta`, names an angle"},
           {"t;Yaw;Pitch;Roll", "column 2, `Yaw`, names an angle"},
           {"time,x (deg),y (deg),z (deg)", "`x (deg)`, names an angle"},
           {"time,x,y,z\ns,\u00b0,\u00b0,\u00b0", "row 2: column 2, `\u00b0`, names an angle"},
           {"#time,az,el,r", "`az`, names an angle"},
           {"# t az el r", "`az`, names an angle"},
           {"Zeit,RotX,RotY,RotZ", "`RotX`, names a rotation"},
           {"time,RX,RY,RZ", "`RX`, names a rotation"},
           {"time,X Rotation,Y Rotation,Z Rotation", "`X Rotation`, names a rotation"},
           {",Rotation,Rotation,Rotation\ntime,x,y,z", "row 1: column 2, `Rotation`"},
           {"time,qx,qy,qz", "`qx`, names a quaternion"},
           {"time,q0,q1,q2,q3", "`q0`, names a quaternion"},
       }) {
    const bool semicolons = contains(header, ";");
    CHECK_CONTAINS(fault_of(std::string(header) + (semicolons ? "\n0;1;2;3\n" : "\n0,1,2,3\n")),
                   cause);
  }
  CHECK_CONTAINS(fault_of("t,W,X,Y,Z\n0,1,0,0,0\n1,0.5,0.5,0.5,0.5\n"),
                 "column 2, `W`, the columns x, y and z are a quaternion");
  CHECK_CONTAINS(fault_of("t,x,y,z,w\n0,0,0.707,0,0.707\n"), "are a quaternion");
  CHECK_CONTAINS(warnings_of("t,x,y,z,w\n0,3,4,5,1\n"), "suggests a quaternion");
  CHECK_CONTAINS(fault_of("time,yaw (rad)\n0,1\n", kYaw), "is in radians");
}

TEST_CASE("a file of several objects is refused, by the column that shows it") {
  CHECK_CONTAINS(fault_of("t,id,x,y,z\n0,7,0,0,0\n0,8,1,1,1\n"),
                 "row 3: the file holds several objects: column 2, `id`, has both `7` and `8`");
  CHECK_CONTAINS(fault_of("Rigid Body,t,x,y,z\na,0,0,0,0\na,1,0,0,0\nb,0,1,1,1\n"),
                 "column 1, `Rigid Body`, has both `a` and `b`");
  CHECK_CONTAINS(fault_of("t,gain,trackID\n0,1,a\n0.1,0,b\n0.2,1,a\n", kGain), "`trackID`");
  for (const char* rows : {"0,1,0,0\n0,5,0,0\n1,2,0,0\n1,5,0,0\n",
                           "t,k,x,y,z\n0,1,1,0,0\n0,2,5,0,0\n1,1,2,0,0\n1,2,5,0,0\n2,1,3,0,0\n"}) {
    CHECK_CONTAINS(fault_of(rows), "several objects, or its clock is too coarse: the time column");
  }
  std::string late = "0,0\n";
  for (int second = 1; second < 20; ++second) late += splice("$,0.25\n$,0.5\n", second, second);
  CHECK_CONTAINS(warnings_of(late, kGain), "19 of its 20 times");
  CHECK_CONTAINS(warnings_of("t,x,y,z,name\n0,0,0,0,door\n1,1,0,0,desk\n"), "taken as one object");
}

TEST_CASE("files that only look like those are read without a word") {
  for (const char* text : {
           "t,id,x,y,z\n0,7,0,0,0\n1,7,1,1,1\n",
           "id,t,x,y,z\n1,0,0,0,0\n2,1,1,1,1\n2,1,1,1,1\n3,2,0,0,0\n",
           "frame_id,t,x,y,z\n1,0,0,0,0\n1,1,1,1,1\n2,2,0,0,0\n",
           "t,x,y,z,qx,qy,qz,qw,yaw\n0,1,2,3,0,0,0,1,90\n",
           "t,x,y,z,u,v,w\n0,1,0,0,0,0,0\n",
           "0,1,0,0\n0,1,0,0\n1,2,0,0\n1,2,0,0\n",                    // each row twice
           "0,0,0,0\n0,1,0,0\n1,1,0,0\n1,2,0,0\n2,2,0,0\n2,3,0,0\n",  // stairs
           "0,0,0,0\n1,1,0,0\n1,5,0,0\n2,6,0,0\n2,0,0,0\n",           // jumps
           "# one slow rotation about\n0 1 2 3\n",
           "Take 2,rotation rig,,\ntime,x,y,z\n0,1,2,3\n",
           "Flight 7,,,\n0,1,2,3\n",
           "timestamp,tx,ty,tz\n0,1,2,3\n",
           "Time,PosX,PosY,PosZ\ns,m,m,m\n0,1,2,3\n",
       }) {
    CAPTURE(text);
    CHECK(warnings_of(text) == "");
  }
  CHECK(warnings_of("time (s),Head Yaw (deg)\n0,1\n", kYaw) == "");
  CHECK(warnings_of("time,gain (dB)\n0,-6\n", kGain) == "");
}

TEST_CASE("a header that is not understood gets a warning") {
  CHECK_CONTAINS(warnings_of("time,east,elevation,north\n0,1,2,3\n"),
                 "row 1: the header is not understood, so `time`, `east`, `elevation`, `north` are "
                 "taken as time,x,y,z");
  for (const char* text : {"Zeit Ost Oben Nord\n0 1 2 3\n", "t,px,pz,py\n0,1,2,3\n",
                           "t,vx,vy,vz\n0,1,2,3\n", "# t,a,b,c\n0,1,2,3\n"}) {
    CHECK_CONTAINS(warnings_of(text), "not understood");
  }
  CHECK_CONTAINS(warnings_of("time,pitch\n0,1\n", kYaw), "`pitch` are taken as time,value");
}

TEST_CASE("the logs of other tools are refused for their true cause") {
  CHECK_CONTAINS(fault_of("# timestamp tx ty tz qx qy qz qw\n1305031102.2 1 0 2 0 0 0 1\n"),
                 "row 2: time is `1305031102.2`, which looks like a clock's time stamp");
  CHECK_CONTAINS(fault_of("Version,1.2,Rate,120\n,Rotation,,,Position,,\nTime,X,Y,Z,X,Y,Z\n"
                          "0,0,0,0,1,2,3\n"),
                 "twice, in column 2, `X` under `Rotation`, and column 5, `X` under `Position`");
  CHECK_CONTAINS(fault_of("timeMs,a,b,c\n0,0,0,0\n"), "gives time in ms");
  CHECK_CONTAINS(fault_of("time,x,y,z\nms,m,m,m\n0,0,0,0\n"), "row 2: the header gives time in ms");
}

}  // namespace
}  // namespace earshot::test
