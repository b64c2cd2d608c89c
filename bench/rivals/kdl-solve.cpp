// Times Orocos KDL's position solvers. Usage: kdl-solve lma|newton TOLERANCE MAX_ITERATIONS
// Standard input, as raw doubles: the joint count, the case count and the base frame; for each joint whether it
// slides, its limits and the frame after it; for each case the target frame and the seed.
// Standard output, likewise: the seconds that all solves took, then the joints of each.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/chainiksolverpos_lma.hpp>
#include <kdl/chainiksolverpos_nr_jl.hpp>
#include <kdl/chainiksolvervel_pinv.hpp>
#include <string>
#include <vector>

static const size_t WARM_UP = 200;

static double readNumber() {
  double value;
  if (std::fread(&value, sizeof value, 1, stdin) != 1) {
    std::fputs("The input ends early.\n", stderr);
    std::exit(2);
  }
  return value;
}

static KDL::Frame readFrame() {
  KDL::Frame frame;
  for (double& entry : frame.p.data) entry = readNumber();
  for (double& entry : frame.M.data) entry = readNumber();
  return frame;
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const double tolerance = std::atof(argv[2]);
  const int maxIterations = std::atoi(argv[3]);
  const size_t joints = readNumber();
  const size_t cases = readNumber();
  // The base is taken off the targets beforehand, so that it costs KDL nothing.
  const KDL::Frame fromWorld = readFrame().Inverse();

  KDL::Chain chain;
  KDL::JntArray low(joints), high(joints);
  for (size_t k = 0; k < joints; k++) {
    const KDL::Joint joint(readNumber() ? KDL::Joint::TransZ : KDL::Joint::RotZ);
    low(k) = readNumber();
    high(k) = readNumber();
    chain.addSegment(KDL::Segment(joint, readFrame()));
  }
  std::vector<KDL::Frame> targets(cases);
  std::vector<KDL::JntArray> seeds(cases, KDL::JntArray(joints)), results(seeds);
  for (size_t i = 0; i < cases; i++) {
    targets[i] = fromWorld * readFrame();
    for (size_t k = 0; k < joints; k++) seeds[i](k) = readNumber();
  }

  // The default weights would count a radian as a hundredth of a metre.
  KDL::ChainIkSolverPos_LMA lma(chain, Eigen::Matrix<double, 6, 1>::Ones(), tolerance, maxIterations);
  KDL::ChainFkSolverPos_recursive forward(chain);
  KDL::ChainIkSolverVel_pinv velocity(chain);
  KDL::ChainIkSolverPos_NR_JL newton(chain, low, high, forward, velocity, maxIterations, tolerance);
  KDL::ChainIkSolverPos* solver = &newton;
  if (std::string(argv[1]) == "lma") solver = &lma;

  const auto solveFirst = [&](size_t count) {
    for (size_t i = 0; i < count; i++) solver->CartToJnt(seeds[i], targets[i], results[i]);
  };
  solveFirst(std::min(cases, WARM_UP));
  const auto start = std::chrono::steady_clock::now();
  solveFirst(cases);
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

  std::fwrite(&seconds, sizeof seconds, 1, stdout);
  for (const KDL::JntArray& q : results) std::fwrite(q.data.data(), sizeof(double), joints, stdout);
}
