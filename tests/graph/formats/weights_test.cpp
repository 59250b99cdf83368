#include "graph/formats/reading.hpp"
#include "graph/formats/write.hpp"

namespace misca::graph::reading {
namespace {

const char* const heavy_middle_from_zero = "0=1 1=9 2=2.5: 0-1 1-2";
const char* const heavy_middle_from_one = "1=1 2=9 3=2.5: 1-2 2-3";
const char* const heavy_middle_in_letters = "a=1 b=9 c=2.5: a-b b-c";
const char* const no_vertex_weights = "!finds no vertex weights";

/// With the option the file gives the outcome. Without it, it is read whatever its weights are,
/// and names the option just if it has any.
void check_weights(const std::string& text, const std::string& outcome, ReadOptions options = {}) {
  std::string warnings;
  options.warn = [&](const std::string& warning) { warnings += warning; };
  for (const Instance& plain : read_all(text, options)) EXPECT_TRUE(plain.weights.empty()) << text;
  EXPECT_EQ(warnings.find("--weights file") == std::string::npos, outcome == no_vertex_weights)
      << text;
  options.weights = true;
  check({text, outcome, "", "g.txt", options});
}

TEST(VertexWeights, ComeFromDimacs) {
  const std::string edges = "e 1 2 7\ne 2 3 7\n";
  const auto file = [&](const std::string& lines) { return "p edge 3 2\n" + lines + edges; };
  check_weights(file("n 3 2.5\nn 1 1 # light\nN 2 9\nn 2 9\n"), heavy_middle_from_one);
  check_weights("p edge 3 2\n" + edges + "v 1 1\nv 2 9\nv 3 25e-1\n", heavy_middle_from_one);
  check_weights("p edge 3 2\nn 0 1\nn 1 9\nn 2 2,5\ne 0 1\ne 1 2\n", heavy_middle_from_zero);
  check_weights("p edge 3 1\nn 0 1\nn 1 9\nn 2 2.5\ne 1 2\n", "0=1 1=9 2=2.5: 1-2");
  check_weights(file("n 1 1\nn 3 1\n"), "!vertex '2' has no weight");
  check_weights(file("n 1 1\nn 1 2\n"), "!line 3: vertex '1' has two weights");
  check_weights(file("n 4 1\n"), "!line 2: '4' is none of the vertices");
  check_weights(file("n 1 1,250\n"), "!decimals or thousands");
  for (const std::string bad : {"0", "-2", "nan", "inf", "1e999", "heavy", "3 4"})
    check_weights(file("n 1 1\nn 2 " + bad + "\nn 3 1\n"),
                  "!line 3: vertex '2' has the weight '" + bad);
  check_weights(file(""), no_vertex_weights);
  check_weights(file("d 2 L2\nv 1 1\nv 2 5\nv 3 9\n"), no_vertex_weights);
  check_weights("p max 3 1\nn 1 s\nn 2 t\na 1 2 1\n", no_vertex_weights);
  check_weights("p edge 1 0\nn 1 2\np edge 1 0\n", "!in graph 2, --weights file finds no");
}

TEST(VertexWeights, ComeFromMetisAfterTheSize) {
  for (const char* text :
       {"3 2 10\n1 2\n9 1 3\n2.5 2\n", "3 2 010 1\n1 2\n9 1 3\n2.5 2\n",
        "3 2 11\n1 2 7\n9 1 7 3 7\n2.5 2 7\n", "3 2 110\n5 1 2\n5 9 1 3\n5 2.5 2\n",
        "3 2 111 2\n5 1 0 2 7\n5 9 0 1 7 3 7\n5 2.5 0 2 7\n"}) {
    check_weights(std::string("% METIS\n") + text, heavy_middle_from_one);
  }
  for (const char* text : {"3 2\n2\n1 3\n2\n", "3 2 1\n2 7\n1 7 3 7\n2 7\n",
                           "3 2 100\n5 2\n5 1 3\n5 2\n", "3 2 101\n5 2 7\n5 1 7 3 7\n5 2 7\n"})
    check_weights(text, no_vertex_weights);
  check_weights("3 2 10\n1 2\n0 1 3\n1 2\n", "!line 3: vertex '2' has the weight '0'");
  check_weights("% METIS\n3 1 10\n4 2\n4 1\n\n", "!vertex '3' has no weight");
  check({"2 1 10 2\n3 4 2\n5 6 1\n",
         "1=3 2=5: 1-2",
         "the first of the 2 weights",
         "g.graph",
         {.weights = true}});
}

TEST(VertexWeights, ComeFromGml) {
  const auto file = [](const std::string& first, const std::string& others) {
    return "graph [ edge [ source 0 target 1 weight 7 ] edge [ source 1 target 2 weight 7 ]\nnode "
           "[ id 2 " +
           first + " ]\n" + others + " ]";
  };
  const std::string others = "node [ id 0 Weight 1 ] node [ weight 9 id 1 graphics [ weight 7 ] ]";
  check_weights(file("weight \"2.5\"", others), heavy_middle_from_zero);
  check_weights(file("", others), "!line 2: vertex '2' has no weight");
  check_weights(file("weight 1 weight 2", others), "!line 2: vertex '2' has the weight '1 2'");
  check_weights(file("value 3", "node [ id 0 value 1 ] node [ id 1 value 1 ]"), no_vertex_weights);
  check_weights(R"(graph [ node [ id 0 label "7" weight 1 ] node [ id 1 label "3" weight 2 ] ])",
                "3=2 7=1:");
}

TEST(VertexWeights, ComeFromGraphmlWithItsDefaults) {
  const auto file = [](const std::string& keys, const std::string& nodes) {
    return "<graphml>" + keys + "<graph>\n" + nodes +
           "<edge source='a' target='b'><data key='e'>7</data></edge><edge source='b' "
           "target='c'/></graph></graphml>";
  };
  const std::string of_edges =
      "<key id='e' for='edge' attr.name='weight'><default>7</default></key>";
  const std::string nodes =
      "<node id='a'/><node id='b'><data key='w'> 9\n</data></node><node id='c'><data "
      "key='w'>2.5</data></node>";
  for (const std::string domain : {"for='node'", "for='all'", ""}) {
    const std::string key =
        "<key id='w' attr.name='weight' " + domain + "><desc>5</desc><default>1</default></key>";
    check_weights(file(key + of_edges, nodes), heavy_middle_in_letters);
  }
  check_weights(file("<key id='w' for='node' attr.name='weight'/>" + of_edges, nodes),
                "!line 2: vertex 'a' has no weight");
  check_weights(file("<key id='w' for='node' attr.name='z'/>" + of_edges, nodes),
                no_vertex_weights);
  check_weights("<graphml><graph><node id='a'><data key='weight'>2</data></node></graph></graphml>",
                "a=2:");
}

TEST(VertexWeights, ComeFromJsonNodesOrFromBesideThem) {
  const std::string edges = R"("edges":[["a","b"],["b","c"]]})";
  for (const std::string nodes :
       {R"({"nodes":[{"id":"a","weight":1},{"id":"b","Weight":"9"},{"id":"c","weight":2.5}],)",
        R"({"nodes":{"a":{"weight":1},"b":{"weight":9},"c":{"weight":2.5}},"weights":[7,7,7],)",
        R"({"nodes":[{"data":{"id":"a","weight":1}},{"data":{"id":"b","weight":9}},
                     {"key":"c","attributes":{"weight":2.5}}],)",
        R"({"nodes":["a","b","c"],"weights":[1,9,2.5],)",
        R"({"nodes":["a","b","c"],"nodeWeights":[1,9,2.5],"weights":[7,7],)",
        R"({"weights":{"c":2.5,"b":9,"a":1},)"}) {
    check_weights(nodes + edges, heavy_middle_in_letters);
  }
  for (const char* text :
       {R"({"n":3,"edges":[[0,1],[1,2]],"weights":[1,9,2.5]})",
        R"({"edges":[[2,1],[1,0]],"weights":[1,9,2.5]})",
        R"({"nodes":[2,0,1],"edges":[[0,1],[1,2]],"vertex_weights":[2.5,1,9]})",
        R"({"graph":{"n":3,"edges":[[0,1],[1,2]]},"weights":[1,9,2.5]})",
        R"({"nodes":[{"id":0,"weight":1},{"id":1,"weight":9},{"id":2,"weight":2.5}],
            "adjacency":[[{"id":1,"weight":7}],[{"id":0},{"id":2}],[{"id":1}]]})"}) {
    check_weights(text, heavy_middle_from_zero);
  }
  const std::string named = R"({"nodes":["a","b","c"],"weights":)";
  check_weights(named + "[1,2,3,4]," + edges, "!4 weights for 3 vertices");
  check_weights(named + "[1,null,3]," + edges, "!vertex 'b' has no weight");
  check_weights(named + "[1,true,3]," + edges, "!vertex 'b' has the weight 'true'");
  check_weights(named + R"({"a":1,"b":1,"c":1,"d":1},)" + edges,
                "!'d' has a weight, but is no vertex");
  check_weights(R"({"weights":[1,2,3],)" + edges, "!needs a list of 'nodes'");
}

TEST(VertexWeights, AreNeverThoseOfEdges) {
  for (const char* text :
       {R"({"n":3,"edges":[[0,1],[1,2]],"weights":[7,7]})",
        R"({"n":3,"edges":[[0,1],[1,2]],"weights":{"0-1":7,"1-2":7}})",
        R"({"nodes":[0,1],"links":[{"source":0,"target":1,"weight":7}]})",
        R"({"source":[0,1,2],"target":[1,2,0],"weights":[7,7,7]})",
        "source,target,weight\n0,1,7\n1,2,7\n2,0,7\n", "row,col,weight\n0,1,7\n1,2,7\n2,0,7\n",
        "5 7 0 0\n7 5 7 0\n0 7 5 7\n0 0 7 5\n", "Bw\n"}) {
    check_weights(text, no_vertex_weights, {.format = text[0] == '5' ? "matrix" : ""});
  }
  check_weights("u,v,weight\n0,1,7\n1,2,7\n2,0,7\n", no_vertex_weights,
                {.format = "coordinates", .radius = 6});
  const std::string ring = R"({"n":3,"weights":[1,2,3],"edges":)";
  check_weights(ring + "[[0,1],[1,2],[2,0]]}", "!name them 'node_weights'");
  check_weights(ring + "[[0,1,7],[1,2,7],[2,0,7]]}", "0=1 1=2 2=3: 0-1 0-2 1-2");
}

TEST(VertexWeights, StandBesidePositionsAndAreNoCoordinate) {
  const ReadOptions atoms{.radius = 6};
  for (const char* text :
       {"x,y,weight\n0,0,1\n5,0,9\n10,0,2.5\n", "x y z w\n0 0 0 1\n0 0 5 9\n0 0 10 2.5\n",
        "Weight (a.u.);X;Y\n1;0;0\n9;5;0\n2,500;10;0\n", "row,col,weight\n0,0,1\n0,5,9\n0,10,2.5\n",
        "# i j weight\n0 0 1\n0 5 9\n0 10 2.5\n", ",0,1,weight\n2,10,0,2.5\n0,0,0,1\n1,5,0,9\n",
        "id,weight,row,col\n0,1,0,0\n1,9,0,5\n2,2.5,0,10\n",
        "x,y,filling,weight\n0,0,1,1\n2,0,0,0\n5,0,1,9\n10,0,1,2.5\n",
        R"({"positions":[[0,0],[5,0],[10,0]],"weights":[1,9,2.5]})",
        R"({"x":[0,5,10],"y":[0,0,0],"weight":[1,9,2.5]})",
        R"({"x":[0,5,10],"y":[0,0,0],"weights":[1,9,2.5]})",
        R"([{"x":0,"y":0,"weight":1},{"x":5,"y":0,"weight":9},{"x":10,"y":0,"weight":2.5}])",
        R"({"nodes":[{"x":0,"y":0},{"x":5,"y":0},{"x":10,"y":0}],"weights":[1,9,2.5]})",
        R"({"lattice":{"sites":[[0,0],[5e-6,0],[1e-5,0],[0,1e-6]],"filling":[1,1,1,0]},
            "weights":[1,9,2.5,0]})"}) {
    check_weights(text, heavy_middle_from_zero, atoms);
    check({text, "0 1 2: 0-1 1-2", "", "g.txt", atoms});
  }
  check_weights(R"({"atoms":{"a":[0,0],"b":[5,0],"c":[10,0]},"weights":{"c":2.5,"a":1,"b":9}})",
                heavy_middle_in_letters, atoms);
  check_weights("x,y,weight\n0,0,1\n5,0,\n10,0,1\n", "!line 3: vertex '1' has no weight", atoms);
  check_weights("name,x,y,weight\na,0,0,1\nb,5,0,#N/A\n", "!line 3: vertex 'b' has the weight",
                atoms);
  for (const char* text : {"x,y,z\n0,0,1\n5,0,2\n", "0.5 0 1\n5 0 2\n", "[[0,0,1],[5,0,2]]",
                           "# Sites without weights\n0.5 0 1\n5 0 2\n", "v,0,1\nw,5,2\nx,9,3\n"})
    check_weights(text, no_vertex_weights, atoms);
}

TEST(VertexWeights, HaveTheDecimalMarkOfTheirTable) {
  const ReadOptions atoms{.radius = 6};
  for (const char* text :
       {"x;y;weight\n0,5;0;1.250\n", "x;y;weight\n0;0;1.250\n", "x\ty\tweight\n0,5\t0\t1.250\n",
        "x;y;weight\n0.5;0;1,250\n", "x,y,weight\n0,0,\"1,250\"\n"})
    check_weights(text, "!line 2: vertex '0' has the weight '1", atoms);
  for (const char* text : {"x;y;weight\n0;0;1,250\n", "x;y;weight\n0.5;0;1.250\n",
                           "x\ty\tweight\n0,5\t0\t1,250\n", "x,y,weight\n0,0,1.250\n"})
    check_weights(text, "0=1.25:", atoms);
}

TEST(VertexWeights, AreToldOfOnlyWhereTheyAreLost) {
  const std::string text = "p edge 2 1\nn 1 2\nn 2 3\ne 1 2\n";
  check_all({{text, "1 2: 1-2", "dropped 2 weights; --weights file"},
             {text, "1 2: 1-2", "dropped 2 weights\n", "g", {.has_other_weights = true}},
             {text, "1=2 2=3: 1-2", "none", "g", {.weights = true}}});
}

TEST(VertexWeights, ThatAFormatCannotHoldGetACaveat) {
  const auto caveat = [](std::string_view format, std::vector<double> weights) {
    return weights_caveat(choose_output_format("", format, 1),
                          {.graph = Graph(2, {}), .weights = std::move(weights)});
  };
  EXPECT_EQ(caveat("graph6", {}), "");
  EXPECT_EQ(caveat("metis", {1, 2}), "");
  EXPECT_EQ(caveat("gml", {1, 2.5}), "");
  EXPECT_NE(caveat("graph6", {1, 2}).find("left out"), std::string::npos);
  EXPECT_NE(caveat("metis", {1, 2.5}).find("whole numbers"), std::string::npos);
}

}  // namespace
}  // namespace misca::graph::reading
