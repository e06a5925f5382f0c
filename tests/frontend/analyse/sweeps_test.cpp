#include "frontend/analyse/sweeps.h"

#include <gtest/gtest.h>

namespace plateau::frontend {
namespace {

TEST(Sweeps, GoDownwardsAndLeaveWhatIsBehindThemToTheNext) {
  Sweeps sweeps(8'192);
  for (const Address address : {0U, 63U, 64U, 4'096U, 8'191U, 64U}) sweeps.add(address);
  EXPECT_EQ(sweeps.take(), 8'191);
  EXPECT_EQ(sweeps.take(), 4'096);
  for (const Address address : {4'096U, 4'095U, 5'000U}) sweeps.add(address);
  for (const Address address : {4'095U, 64U, 63U, 0U, 5'000U, 4'096U})
    EXPECT_EQ(sweeps.take(), address);
  EXPECT_EQ(sweeps.take(), std::nullopt);
}

}  // namespace
}  // namespace plateau::frontend
