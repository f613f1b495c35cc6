//! What the live view refuses. `page.test.js` works the page itself.

#[allow(dead_code, reason = "shared with other tests")]
#[path = "../common/workshop.rs"]
mod workshop;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};
use tungstenite::{Message, WebSocket};
use workshop::Workshop;

const SCENE: &str = "\u{feff}Scene(\r\n  geometry: [Poly(path: \"grass.poly\")],\r\n  lights: [Point(position: (0.5, 0.5))],\r\n  samples: 1e8,\r\n)\r\n";

struct View {
    program: Child,
    host: String,
    /// With its slashes.
    token: String,
}

impl View {
    fn start(shop: &Workshop, input: &str) -> Self {
        shop.write("scene.ron", SCENE);
        let mut program = shop
            .command(&format!("view {input} --no-open -q"))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let url = BufReader::new(program.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = url.strip_prefix("http://").unwrap().split_once('/').unwrap();
        Self { program, host: host.into(), token: format!("/{token}") }
    }

    fn stream(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream
    }

    fn status(&self, path: &str, headers: &str) -> String {
        let (mut stream, mut start) = (self.stream(), [0; 12]);
        let upgrade = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: MDEyMzQ1Njc4OWFiY2RlZg==";
        write!(stream, "GET {path} HTTP/1.1\r\n{headers}\r\n{upgrade}\r\n\r\n").unwrap();
        stream.read_exact(&mut start).unwrap();
        String::from_utf8_lossy(&start[9..]).into()
    }

    fn page(&self) -> Page {
        Page(
            tungstenite::client(format!("ws://{}{}socket", self.host, self.token), self.stream())
                .unwrap()
                .0,
        )
    }
}

impl Drop for View {
    fn drop(&mut self) {
        _ = self.program.kill();
        _ = self.program.wait();
    }
}

struct Page(WebSocket<TcpStream>);

impl Page {
    fn ask(&mut self, request: &Value) {
        self.0.send(Message::text(json!({"serial": 1, "request": request}).to_string())).unwrap();
    }

    fn edit(&mut self, edit: &Value) {
        self.ask(&json!({"ask": "edit", "edit": edit, "gesture": 1, "dragging": false}));
    }

    fn notice(&mut self) -> String {
        loop {
            let Message::Text(text) = self.0.read().unwrap() else { continue };
            let message: Value = serde_json::from_str(&text).unwrap();
            if message["topic"] == "notice" {
                return message["body"].as_str().unwrap().into();
            }
        }
    }

    fn save(&mut self) -> String {
        self.ask(&json!({"ask": "save"}));
        self.notice()
    }
}

#[test]
fn only_its_own_page_is_served() {
    let shop = Workshop::new();
    let [view, other] = [(); 2].map(|()| View::start(&shop, "scene.ron"));
    let (token, own) = (&view.token, format!("Host: {}", view.host));
    assert!(token.len() >= 34 && *token != other.token);
    for (file, served) in [("", "200"), ("socket", "101")] {
        let path = format!("{token}{file}");
        assert_eq!(view.status(&path, &own), served);
        assert_eq!(view.status(&path, &format!("{own}\r\nOrigin: http://{}", view.host)), served);
        for start in ["/", "//", &other.token, &token[..20]] {
            assert_eq!(view.status(&format!("{start}{file}"), &own), "403", "{start}");
        }
        for host in [
            own.replace("127.0.0.1", "example.test"),
            own.replace("127.0.0.1", "localhost.example.test"),
            format!("Host: {}", other.host),
        ] {
            assert_eq!(view.status(&path, &host), "403", "{host}");
        }
        for origin in ["http://example.test", "null", &format!("http://{}", other.host)] {
            assert_eq!(
                view.status(&path, &format!("{own}\r\nOrigin: {origin}")),
                "403",
                "{origin}"
            );
        }
    }
    for file in ["scene.ron", "../scene.ron", "%2e%2e/grass.poly"] {
        assert_eq!(view.status(&format!("{token}{file}"), &own), "404");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_loopback_alone() {
    let shop = Workshop::new();
    let view = View::start(&shop, "scene.ron");
    let port = format!(":{:04X}", view.host.split_once(':').unwrap().1.parse::<u16>().unwrap());
    let tables = ["tcp", "tcp6"]
        .map(|table| std::fs::read_to_string(format!("/proc/net/{table}")).unwrap_or_default())
        .concat();
    let rows = tables.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
    let listening: Vec<_> =
        rows.filter(|row| row[1].ends_with(&port) && row[3] == "0A").map(|row| row[1]).collect();
    assert_eq!(listening, [format!("0100007F{port}")]);
}

#[test]
fn a_page_can_name_no_file_and_no_plugin() {
    let shop = Workshop::new();
    let plugin = shop.cargo_plugin("flatlight_grid");
    let view = View::start(&shop, "scene.ron");
    let mut page = view.page();
    for name in [&plugin, "grid"] {
        for edit in [
            json!({"change": "accelerator", "name": name}),
            json!({"change": "preprocessor", "name": name, "on": true}),
        ] {
            page.edit(&edit);
            assert!(page.notice().starts_with("refused"));
        }
    }
    page.edit(&json!({"change": "shape", "entry": 0, "makeup": "white\"), Svg(path: \"other.svg"}));
    assert!(page.notice().starts_with("refused"));
    page.ask(&json!({"ask": "save", "path": "other.ron"}));
    assert!(page.notice().starts_with("refused"));
    assert!(
        page.save().starts_with("Saved")
            && shop.read("scene.ron") == SCENE
            && !shop.path("other.ron").exists()
    );

    let view = View::start(&shop, &format!("scene.ron --plugin {plugin}"));
    let mut page = view.page();
    page.edit(&json!({"change": "accelerator", "name": "grid"}));
    page.save();
    assert_eq!(
        shop.read("scene.ron"),
        SCENE.replace("8,\r\n", "8,\r\n  accelerator: Plugin(\"grid\"),\r\n")
    );
}

#[test]
fn a_drawing_is_saved_beside_itself_and_over_nothing() {
    let shop = Workshop::new();
    let drawing = shop.read("grass.poly");
    shop.write("grass.ron", "mine");
    let view = View::start(&shop, "grass.poly");
    let mut page = view.page();
    shop.write("grass-2.ron", "");
    page.edit(&json!({"change": "brightness", "stops": 1}));
    assert!(page.save().contains("changed outside"));
    std::fs::remove_file(shop.path("grass-2.ron")).unwrap();
    assert!(page.save().ends_with("grass-2.ron"));
    assert!(shop.read("grass.ron") == "mine" && shop.read("grass.poly") == drawing);
    shop.run("render grass-2.ron --width 16 -o grass.png");
}

#[test]
fn a_long_message_ends_the_conversation_but_not_the_program() {
    let shop = Workshop::new();
    let view = View::start(&shop, "scene.ron");
    let mut page = view.page();
    page.edit(&json!({"change": "level", "name": "x".repeat(20_000)}));
    while let Ok(Message::Text(text)) = page.0.read() {
        assert!(!text.contains("refused"), "it was read");
    }
    assert!(view.page().save().starts_with("Saved"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_tab_stops_the_work() {
    let shop = Workshop::new();
    let view = View::start(&shop, "scene.ron");
    let mut page = view.page();
    page.ask(&json!({"ask": "show", "wish": {"view": null, "width": 300, "overlay": "none", "ray": null}}));
    // A sketch, and then the first of a render without end.
    for _ in 0..2 {
        while !page.0.read().unwrap().is_binary() {}
    }
    let is_at_rest = || {
        let ticks = || {
            let figures =
                std::fs::read_to_string(format!("/proc/{}/stat", view.program.id())).unwrap();
            figures.split(' ').nth(13).unwrap().to_owned()
        };
        let before = ticks();
        std::thread::sleep(Duration::from_millis(500));
        ticks() == before
    };
    assert!((0..20).any(|_| !is_at_rest()));
    drop(page);
    assert!((0..120).any(|_| is_at_rest()));
}
