var key = {
"title": "Made-up peas",
"basePath": "key/peas/",
"features": [
  {"id": 1, "name": "Leaves", "parent": 0, "type": 0},
  {"id": 2, "name": "Flowers and fruit", "parent": 0, "type": 0},
  {"id": 3, "name": "Presence", "parent": 1, "type": 1, "states": [1, 2]},
  {"id": 4, "name": "Blade", "parent": 1, "type": 0},
  {"id": 5, "name": "Petal colour", "parent": 2, "type": 1, "states": [3, 4, 5], "weight": 0.5, "text": [{"caption": "Glossary", "path": "https://example.org/petals", "type": 2}]},
  {"id": 6, "name": "Seeds per pod", "parent": 2, "type": 2},
  {"id": 7, "name": "Margin", "parent": 4, "type": 1, "states": [6, 7]},
  {"id": 8, "name": "Length", "parent": 4, "type": 0},
  {"id": 9, "name": "mm long", "parent": 8, "type": 2},
  {"id": 10, "name": "Spots on red petals", "parent": 2, "type": 1, "states": [8, 9], "inc_best": false}
],
"states": [
  {"id": 1, "name": "Present", "feature": 3},
  {"id": 2, "name": "Absent", "feature": 3},
  {"id": 3, "name": "White", "feature": 5},
  {"id": 4, "name": "Pink", "feature": 5},
  {"id": 5, "name": "Red", "feature": 5},
  {"id": 6, "name": "Entire", "feature": 7},
  {"id": 7, "name": "Toothed", "feature": 7, "images": [{"path": "Images/toothed%20leaf.png", "caption": "A <i>toothed</i> leaf", "comments": "Drawn for this test", "type": 1}, {"path": "../../secret.png"}]},
  {"id": 8, "name": "Spotted", "feature": 10},
  {"id": 9, "name": "Plain", "feature": 10}
],
"entities": [
  {"id": 1, "name": "Vetchia", "parent": 0, "children": true},
  {"id": 2, "name": "alba", "parent": 1, "text": [{"caption": "Sheet", "path": "Html/alba.htm"}, {"caption": "Profile", "path": "https://example.org/alba"}]},
  {"id": 3, "name": "rubra", "parent": 1},
  {"id": 7, "name": "Broomé nuda", "parent": 0}
],
"subsets": [],
"scores": {"1": "IwgMQ===", "2": "AwiMQ===", "3": "IzAMGYg=", "4": "IwJgLMQ=", "5": "IwBlQ===", "6": "IzAMDYg=", "7": "IwBmyA==", "8": "AzCMyA==", "9": "Aw5A"},
"measures": {"9": {"2": ["IwLgTCDMIBwsAGIA"], "3": ["IwLgnCwEwlAMs5A="], "7": ["MxA="]}, "6": {"2": ["IwLloJhCg===", "EwLgrOlkA==="], "3": ["IwLgzOlkA==="]}},
"dependencies": {"2": "CwLgjEA=", "5": "IwBgXATEA==="},
"scopes": {"6": "OxA="}
};
