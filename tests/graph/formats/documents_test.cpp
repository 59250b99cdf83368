#include "graph/formats/reading.hpp"

namespace misca::graph::reading {
namespace {

const char* const joined_pair_and_loner = "a b c: a-b";

TEST(NodeLinkJson, FollowsIdsOrPlaces) {
  for (
      const char* text :
      {R"({"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"links":[{"source":"a","target":"b"}]})",
       R"({"edges":[{"source":"b","target":"a"}],"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}]})",
       R"({"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":0,"target":1}]})",
       R"({"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"links":[{"source":0,"target":1}]})",
       R"({"Nodes":["a","b","c"],"Edges":[["a","b"]]})",
       R"({"graph":{"nodes":{"a":{},"b":{},"c":{}},"edges":[{"from":"a","to":"b"}]}})",
       R"({"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"c"}}],
            "edges":[{"data":{"source":"a","target":"b"}}]}})",
       R"({"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"adjacency":[[{"id":"b"}],[{"id":"a"}],[]]})",
       R"({"a":["b"],"b":["a"],"c":[]})"}) {
    check({text, joined_pair_and_loner});
  }
  check_all({{R"({"nodes":[{"id":2},{"id":0},{"id":1}],"links":[{"source":0,"target":1}]})",
              "0 1 2: 0-1", "none"},
             {R"({"n":3,"edges":[[0,1]]})", "0 1 2: 0-1"},
             {R"({"n":3.0,"edges":[[0,1]]})", "0 1 2: 0-1"},
             {R"({"n":"3","edges":[[2,3]]})", "1 2 3: 2-3"},
             {R"({"n":3,"edges":[[2,3]]})", "1 2 3: 2-3"},
             {R"([{"source":"a","target":"b"}])", "a b: a-b"},
             {"{\"edges\":[[0,1]]}\n{\"edges\":[[1,2]]}\n", "0 1: 0-1 | 1 2: 1-2"},
             {R"({"directed":true,"nodes":[0,1],"links":[{"source":0,"target":1,"weight":2}]})",
              "0 1: 0-1", "1 direction and 1 weight"}});
}

TEST(NodeLinkJson, RefusesWhatDoesNotAddUp) {
  check_all({{"{\"nodes\":[0,1],\n\"links\":[[0,7]]}", "!line 2: an edge names '7'"},
             {R"({"nodes":["a","a"],"links":[]})", "!two nodes"},
             {R"({"nodes":[0,1],"links":[{"source":0}]})", "!source and a target"},
             {R"({"links":[],"links":[[0,1]]})", "!twice"},
             {"{\"nodes\":[0,1],\n\"links\":[[0,", "!line 2: the JSON is malformed or truncated"},
             {R"({"colour":"red"})", "!neither"}});
}

TEST(Gml, PrefersLabelsToIds) {
  check_all(
      {{R"(Creator "me [x]"
                 graph [ node [ id 5 label "a" graphics [ id 9 ] ] # note
                 edge [ source 5 target 6 ] node [ id 6 label "b" ] node [ id 7 label "c" ] ])",
        joined_pair_and_loner, "none"},
       {R"(graph[node[id 1 label "x"]node[id 0 label "x"]edge[source 0 target 1]])", "0 1: 0-1"},
       {"graph\n[ node [ id 0 label \"Forl&#236; &amp; co\" ] ]", "Forlì & co:"},
       {"graph [ node [ id 0 ]\nedge [ source 0 target 1 ] ]", "!line 2: an edge names '1'"},
       {"graph [ node [ id 0 ]", "!truncated"}});
}

TEST(Graphml, ReadsFlatGraphs) {
  const auto file = [](const std::string& items) {
    return "<graphml><key id='k' attr.name='name'/>\n<graph>" + items + "</graph></graphml>";
  };
  check_all({{file("<edge source='a' target='b'/><node id='a'/><node id='b'/><node id='c'/>"),
              joined_pair_and_loner, "none"},
             {file("<node id='n0'><data key='k'>x &amp; y</data></node>"), "x & y:"},
             {file("<node id='a'/>\n<edge source='a' target='z'/>"), "!line 3: an edge names 'z'"},
             {file("<node id='a'><graph/></node>"), "!nested"},
             {file("<node id='a'/><hyperedge/>"), "!hyperedges"},
             {"<graphml>\n<graph><node id='a'/>", "!line 2: the XML is malformed or truncated"},
             {"<?xml version='1.0'?><!DOCTYPE graphml [<!ENTITY e '<graph>'>]><g:graphml>"
              "<!-- <graph> --><g:graph><desc><![CDATA[</desc><node id='x'/>]]></desc>"
              "<g:node id='a>/'></g:node ></g:graph></g:graphml>",
              "a>/:", "none"},
             {file("<node id='a'/>") + file("<node id='b'/>"), "a: | b:"},
             {file("<node id='a'></edge>"), "!line 2: the XML is malformed"},
             {"<graphml><graph><node id='a'/></graphml>", "!mismatched tag"},
             {"<graphml><graph/></graphml>", "!no vertices"},
             {"<!DOCTYPE html><html></html>", "!not GraphML"}});
}

TEST(Graphml, ReadsWhatIsNotQuiteXml) {
  const auto file = [](const std::string& items) {
    return "<graphml><key id='k' attr.name='name'/><graph>" + items + "</graph></graphml>";
  };
  const std::string declaration = "<?xml version='1.0' encoding='koi8-r'?>\n";
  check_all(
      {{file("<node id='A&T'/><node id='<init>'/><!--- it's -- a note --->"
             "<edge source='A&amp;T' target='&lt;init>'/> & ]]>"),
        "A&T <init>: A&T-<init>", "none"},
       {file("<node id='n0'><data key='k'>\n <![CDATA[&lt; <b>]]> </data></node>"), "&lt; <b>:"},
       {file("<node id='&nbsp;\x1b&#1;&#xe9;\uffff'/>"), "&nbsp;\x1b\x01é\uffff:"},
       {"\n " + declaration + file("<node id='a'/>") + declaration + file("<node id='\xe9'/>") +
            "The end",
        "a: | é:", "Latin-1"},
       {file("<node id='a' id='b'/>"), "!duplicate attribute"},
       {file("<node id='a'/>") + "<!-- cut", "!truncated"},
       {file("<node id='a'/>") + "</file>", "!closes nothing"}});
}

TEST(Graphml, ExpandsNoDeclaredEntity) {
  check(
      {"<!DOCTYPE graphml [<!-- it's --><!ENTITY a 'x'><!ENTITY b '&a;&a;'>"
       "<!ENTITY c SYSTEM 'labels.txt'><!ATTLIST edge directed CDATA 'true'>]>"
       "<graphml><graph><node id='&b;'/><node id='&c;'/><edge source='&b;' target='&c;'/>&c;"
       "</graph></graphml>",
       "&b; &c;: &b;-&c;", "none"});
}

void check_atoms(const std::string& text, const std::string& outcome,
                 const std::string& warning = "") {
  check({text, outcome, warning, "atoms.csv", {.radius = 5}});
}

TEST(Coordinates, JoinAtomsWithinTheRadius) {
  for (const char* text :
       {"0,0\n5,0\n10,0\n",
        "x,y\n0,0\n3,4\n6,8\n",
        "X;Y\n0,0;0,0\n4,5;0,0\n9,0;0,0\n",
        "0,5 0,0\n5,5 0,0\n10,5 0,0\n",
        "Atoms, run 3\n\n0 0\n5 0\n10 0\n\nThe end\n",
        "0 0 0\n0 0 5\n0 0 10\n",
        ",x,y\n0,0,0\n1,5,0\n2,10,0\n",
        "y (nm),weight,x (nm)\n0,9,0\n0,9,5000\n0,9,10000\n",
        "# x y\n−5 0\n0 0\n5 0\n",
        "x (cm),y (cm)\n0,0\n5e-4,0\n1e-3,0\n",
        "x/Å,y/Å\n0,0\n5e4,0\n1e5,0\n",
        "X [nanometers],Y [nanometers]\n0,0\n5e3,0\n1e4,0\n",
        R"({"unit":"nm","positions":[[0,0],[5e3,0],[1e4,0]]})",
        R"({"unit":"µm","sites":[[0,0],[5,0],[10,0]]})",
        "x,y,filling\n0,0,1\n2,0,0\n5,0,1\n10,0,1\n",
        "3\nthree atoms\nRb 0 0 0\nRb 5 0 0\nRb 10 0 0\n",
        "[[0,0],[5,0],[10,0]]",
        "[(0.0, 0.0), (5.0, 0.0), (10.0, 0.0)]",
        R"([{"x":0,"y":0},{"x":5,"y":0},{"x":10,"y":0}])",
        R"({"coordinates":[[0,0],[5,0],[10,0]]})",
        R"({"lattice":{"sites":[[0,0],[5e-6,0],[1e-5,0]],"filling":[1,1,1]}})"}) {
    check_atoms(text, "0 1 2: 0-1 1-2");
  }
  check_atoms("a,0,0\nb,5,0\nc,20,0\n", joined_pair_and_loner, "none");
  check_atoms(
      R"({"register":[{"name":"a","x":0,"y":0},{"name":"b","x":5,"y":0},{"name":"c","x":0,"y":0,"z":6}]})",
      joined_pair_and_loner, "none");
  check_atoms(
      R"({"setup":{"ahs_register":{"sites":[["0","0"],["0","4e-6"],["0.000005","0"]],"filling":[1,0,1]}}})",
      "0 2: 0-2", "none");
  check_atoms("0,0\n5.001,0\n", "0 1:", "joins no atoms");
  check_atoms("source,target\n0,1\n", "0 1: 0-1", "--radius was not used");
}

TEST(Coordinates, KeepEachPositionWithItsLabel) {
  const Instance atoms = read_all("id,x (mm),y (mm)\n2,1,2\n1,3,4\n", {.radius = 1})[0];
  EXPECT_EQ(atoms.labels, (std::vector<std::string>{"1", "2"}));
  EXPECT_EQ(atoms.positions, (std::vector<Position>{{3000, 4000, 0}, {1000, 2000, 0}}));
  EXPECT_TRUE(atoms.micrometres);
}

TEST(Coordinates, AreNeverGuessed) {
  for (const char* text : {"x,y\n0,1\n1,2\n", "0.5,0\n1.5,2\n", "0,0\n5,0\n10,0\n",
                           "0.0 0.0\n1.0 0.0\n", "positions\n0,1\n1,2\n", "[[0,0],[5.5,0]]",
                           "q0,0,0\nq1,5,0\n", R"({"register":[{"name":"a","x":0,"y":0}]})"}) {
    check({text, "!--radius"});
  }
  check_atoms("1 0 0\n2 5 0\n3 10 0\n",
              "!--format numbered-coordinates (3 vertices, 2 edges); --format coordinates (3 "
              "vertices, 0 edges)");
  check_atoms("x,y\n0,0\n5,oops\n10,0\n", "!line 3");
  check_atoms("x,y\n0,0\n5,0\n10", "!line 4");
  check_atoms("x,y\n0,0\nnan,nan\n5,0\n", "!line 3");
  check_atoms("x,y\n0,0\n5,0\nnan,nan\n", "!line 4");
  check_atoms("x,y\n0,0,0,0\n5,5,0,0\n", "!line 2");
  check_atoms("x,y\n1,1\n1,1\n", "!two atoms");
  check_atoms(R"({"lattice":{"sites":[[0,0],[5e-6,0]],"filling":[1]}})", "!filling");
}

}  // namespace
}  // namespace misca::graph::reading
