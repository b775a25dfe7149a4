#include <gtest/gtest.h>

#include "model/text.hpp"
#include "support/instances.hpp"
#include "support/oracle.hpp"

namespace flowtime::testing {
namespace {

TEST(Number, PrintsEndingDecimalsInFull) {
  EXPECT_EQ(Number{0}.to_string(), "0");
  EXPECT_EQ(Number(-5, 2).to_string(), "-2.5");
  EXPECT_EQ(Number(1, 128).to_string(), "0.0078125");
  EXPECT_EQ(Number(300, 100).to_string(), "3");
  EXPECT_EQ(Number(3, 6).to_string(), "0.5");
  EXPECT_EQ(Number{Int128{1} << 100}.to_string(), "1267650600228229401496703205376");
  EXPECT_EQ(Number(1, Int128{1} << 120).to_string().size(), 122);
  EXPECT_EQ(Number::approximate(0.1).to_string(), "0.1");
}

TEST(Number, CutsEndlessDecimalsTowardsZero) {
  EXPECT_EQ(Number(2, 3).to_string(), "0.6666666666666");
  EXPECT_EQ(Number(-2, 3).to_string(), "-0.6666666666666");
}

TEST(Number, ComparesAsCrossProductsDo) {
  Random random(1);
  for (int round = 0; round < 20'000; ++round) {
    const Int128 a = random.between(-30, 30);
    const Int128 b = random.between(1, 30);
    const Int128 c = random.between(-30, 30);
    const Int128 d = random.between(1, 30);
    const Int128 huge = Int128{1} << 110;
    ASSERT_TRUE((Number(a * huge, b * huge) <=> Number(c * huge, d * huge)) == (a * d <=> c * b));
  }
}

TEST(Text, EscapesWhatCouldSteerATerminal) {
  EXPECT_EQ(printable("a\x1b[2J\n"), "a\\x1b[2J\\x0a");
  EXPECT_EQ(printable("\xc2\x9b"), "\\u009b");
  EXPECT_EQ(printable("\xff\xc0\x80\xe2"), "\\xff\\xc0\\x80\\xe2");
  EXPECT_EQ(printable("tâche 日本"), "tâche 日本");
  EXPECT_TRUE(is_printable("tâche 日本"));
  EXPECT_FALSE(is_printable("a\tb"));
}

}  // namespace
}  // namespace flowtime::testing
