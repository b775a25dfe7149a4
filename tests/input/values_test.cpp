#include <fmt/format.h>

#include <ctime>
#include <random>

#include "input/cells/formula.hpp"
#include "input/cells/short_decimal.hpp"
#include "input/reading.hpp"

namespace flowtime::test {
namespace {

std::string value_of(std::string_view text) {
  input::Style style;
  try {
    const input::Rational value = input::parse_value({text}, style).amount;
    return Number(value.numerator, value.denominator).to_string();
  } catch (const input::BadValue&) {
    return "bad";
  }
}

TEST(Values, ShortNumbersAreReadAsOneDigitAtATime) {
  std::mt19937 random(1);
  for (int round = 0; round < 20'000; ++round) {
    std::string text(1 + random() % 8, '0');
    std::int64_t twin = 0;
    for (char& letter : text) {
      letter = static_cast<char>(random() % 12 == 0 ? random() % 256 : '0' + random() % 10);
      twin = twin >= 0 && letter >= '0' && letter <= '9' ? twin * 10 + (letter - '0') : -1;
    }
    ASSERT_EQ(input::few_digits(text), twin) << text;
  }
}

TEST(Values, UsualClocksAreReadAsAnyOtherDuration) {
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string text =
        fmt::format("{}{:02}:{:02}:{:02}", round % 2 == 0 ? "" : fmt::format("{}-", random() % 12),
                    random() % 100, random() % 70, random() % 70);
    input::Style style;
    const auto twin = input::parse_duration(text, style);
    ASSERT_EQ(value_of(text), twin ? Number(twin->numerator, twin->denominator).to_string() : "bad") << text;
  }
}

TEST(Values, ReadsNumbersAndDurations) {
  for (const auto& [text, value] :
       std::vector<std::pair<const char*, const char*>>{{"+7", "7"},
                                                        {".5", "0.5"},
                                                        {"5.", "5"},
                                                        {"1.5E3", "1500"},
                                                        {"25e-3", "0.025"},
                                                        {"1,5", "1.5"},
                                                        {"1,234,567.5", "1234567.5"},
                                                        {"1.234,5", "1234.5"},
                                                        {"1\u00a0234", "1234"},
                                                        {"12,34,567", "1234567"},
                                                        {"\u22122", "-2"},
                                                        {"18446744073709551617", "18446744073709551617"},
                                                        {"1-04:18:35", "101915"},
                                                        {"04:18.5", "258.5"},
                                                        {"1-04:18", "101880"},
                                                        {"90s", "90"},
                                                        {"1h30m", "5400"},
                                                        {"1.5 h", "5400"},
                                                        {"250ms", "0.25"},
                                                        {"PT1H30M", "5400"},
                                                        {"P1DT2S", "86402"},
                                                        {"2 days, 3:04:05", "183845"},
                                                        {"1:05 PM", "47100"}}) {
    EXPECT_EQ(value_of(text), value) << text;
  }
}

TEST(Values, RefusesWhatIsNoValue) {
  for (const char* text : {"",
                           ".",
                           "-",
                           "N/A",
                           "NaN",
                           "inf",
                           "1e",
                           "1e99",
                           "0x10",
                           "1.2.3",
                           "1 2",
                           "5%",
                           "5M",
                           "P1M",
                           "1-2",
                           "10:61",
                           "30m1h",
                           "2023-02-29",
                           "2023-11-16 25:00:00",
                           "2023-11-16 10:00 CET",
                           "13/13/2023",
                           "1,234",
                           "01/02/2024"}) {
    EXPECT_EQ(value_of(text), "bad") << text;
  }
}

TEST(Values, ReadsTheUsualDateSpellings) {
  for (const char* text : {"2023-11-16T18:17:03", "2023-11-16 18:17:03.000Z", "2023-11-16T23:47:03+05:30",
                           "2023-11-16 10:17:03 -0800", "2023/11/16 18:17:03 UTC", "20231116T181703Z",
                           "16.11.2023 18:17:03", "16/11/2023 18:17:03", "11/16/23 6:17:03 PM",
                           "Nov 16, 2023 6:17:03 pm", "Thu, 16 Nov 2023 18:17:03 GMT",
                           "Thu Nov 16 18:17:03 2023", "16/Nov/2023:18:17:03 +0000", "16-Nov-23 18:17:03"}) {
    EXPECT_EQ(value_of(text), "1700158623") << text;
  }
}

TEST(Values, DatesAgreeWithTheCLibrary) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const auto seconds = static_cast<std::time_t>(random() % 8'000'000'000) - 2'000'000'000;
    std::tm fields{};
    gmtime_r(&seconds, &fields);
    for (const char* format : {"%Y-%m-%dT%H:%M:%S", "%Y/%m/%d %I:%M:%S %p", "%a %b %e %H:%M:%S %Y"}) {
      std::string text(64, '\0');
      text.resize(std::strftime(text.data(), text.size(), format, &fields));
      ASSERT_EQ(value_of(text), std::to_string(seconds)) << text;
    }
  }
}

TEST(Values, ALaterCellSettlesAnAmbiguousOne) {
  EXPECT_EQ(outcome("release,length\n01/02/1970,1\n13/01/1970,2\n"), "1:2678400:1:1 2:1036800:2:1");
  EXPECT_EQ(outcome("release,length\n01/02/1970,1\n01/13/1970,2\n"), "1:86400:1:1 2:1036800:2:1");
  EXPECT_EQ(outcome("release;length\n0;1,234\n1;2,5\n"), "1:0:1.234:1 2:1:2.5:1");
  EXPECT_EQ(outcome("release;length\n0;1,234\n1;2.5\n"), "1:0:1234:1 2:1:2.5:1");
  EXPECT_EQ(outcome("release;length\n0;1.234\n1;2,5\n"), "1:0:1234:1 2:1:2.5:1");
}

TEST(Values, AnAmbiguityNamesItsOption) {
  EXPECT_TRUE(refused("release,length\n01/02/1970,1\n", "line 2, column \"release\": \"01/02/1970\" could"));
  EXPECT_TRUE(refused("release,length\n13/01/1970,1\n01/13/1970,1\n", "--date-order"));
  EXPECT_TRUE(refused("release;length\n0;1,234\n", "--decimal"));
  EXPECT_TRUE(refused("release\tlength\n0\t1.234\n0\t2,5\n", "--decimal"));
  EXPECT_EQ(outcome("release,length\n01/02/1970,1\n", {.date_order = "mdy"}), "1:86400:1:1");
  EXPECT_EQ(outcome("release;length\n0;1,234\n", {.decimal = "point"}), "1:0:1234:1");
}

TEST(Formulas, AreExactAndKeepPrecedence) {
  for (const auto& [text, value] : std::vector<std::pair<const char*, const char*>>{
           {"a + 10*b", "2.1"},
           {"(a + b) * 10", "3"},
           {"1 - a - b", "0.7"},
           {"a / 3 * 3", "0.1"},
           {"-2^2 + 2**3", "4"},
           {"Run Time (x)/2", "3.5"},
           {"`Run Time (x)` + A", "7.1"},
           {"run_time_x", "7"},
           {"max(a, b, 0.15)", "0.2"},
           {"ceil(a) + floor(-a) + round(2.5) + abs(-1e-1)", "3.1"},
           {"sqrt(16)", "4"}}) {
    EXPECT_EQ(outcome("a,b,Run Time (x)\n0.1,0.2,7\n", {.processing = text}), fmt::format("1:0:{}:1", value));
  }
}

TEST(Formulas, FaultsAreNamed) {
  const std::string table = "a,b\n1,0\n";
  EXPECT_TRUE(refused(table, "line 2: \"a/b\" divides by 0", {.processing = "a/b"}));
  EXPECT_TRUE(refused(table, "no column \"c\"", {.processing = "a + c"}));
  EXPECT_TRUE(refused(table, "closing bracket", {.processing = "(a"}));
  EXPECT_TRUE(refused(table, "limit of 64", {.processing = std::string(1000, '(') + "a"}));
}

}  // namespace
}  // namespace flowtime::test
