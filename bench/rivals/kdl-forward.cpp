// Forward kinematics of a URDF file as kdl_parser reads it. Usage: kdl-forward FILE BASE_LINK TIP_LINK
// Standard input, as raw doubles: any number of joint vectors.
// Standard output, likewise: for each, the tip's position and then its rotation row by row.
#include <cstdio>
#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/tree.hpp>
#include <kdl_parser/kdl_parser.hpp>

int main(int argc, char** argv) {
  KDL::Tree tree;
  KDL::Chain chain;
  if (argc != 4 || !kdl_parser::treeFromFile(argv[1], tree) || !tree.getChain(argv[2], argv[3], chain) ||
      chain.getNrOfJoints() == 0) {
    std::fputs("KDL finds no moving chain between these links.\n", stderr);
    return 2;
  }
  KDL::ChainFkSolverPos_recursive forward(chain);
  KDL::JntArray q(chain.getNrOfJoints());
  KDL::Frame tip;
  while (std::fread(q.data.data(), sizeof(double), q.rows(), stdin) == q.rows()) {
    forward.JntToCart(q, tip);
    std::fwrite(tip.p.data, sizeof(double), 3, stdout);
    std::fwrite(tip.M.data, sizeof(double), 9, stdout);
  }
}
