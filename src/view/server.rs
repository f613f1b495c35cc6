//! Serves the page and its socket, to this machine's browser alone.

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::sync::mpsc::SyncSender;

use axum::Router;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::extract::{FromRequestParts, Request, State};
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::desk::Event;
use super::outbox::Outbox;
use crate::error::{Error, Result};

/// In bytes. The longest request holds a material's name.
const LONGEST_MESSAGE: usize = 1 << 14;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const FILES: [(&str, &str, &str); 9] = [
    ("", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("main.js", SCRIPT, include_str!("page/main.js")),
    ("model.js", SCRIPT, include_str!("page/model.js")),
    ("stage.js", SCRIPT, include_str!("page/stage.js")),
    ("marks.js", SCRIPT, include_str!("page/marks.js")),
    ("tools.js", SCRIPT, include_str!("page/tools.js")),
    ("panel.js", SCRIPT, include_str!("page/panel.js")),
    ("dom.js", SCRIPT, include_str!("page/dom.js")),
];

pub(crate) struct Server {
    listener: TcpListener,
    gate: Gate,
}

struct Gate {
    port: u16,
    token: String,
    desk: SyncSender<Event>,
}

impl Server {
    pub(super) fn bind(port: u16, desk: SyncSender<Event>) -> Result<Self> {
        let failed = |cause| {
            Error::new(format_args!(
                "cannot listen on port {port}: {cause}; choose another with --port"
            ))
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(failed)?;
        listener.set_nonblocking(true).map_err(failed)?;
        let mut secret = [0; 16];
        getrandom::fill(&mut secret)
            .map_err(|cause| Error::new(format_args!("cannot make a token: {cause}")))?;
        let token = format!("{:032x}", u128::from_le_bytes(secret));
        Ok(Self {
            gate: Gate { port: listener.local_addr().map_err(failed)?.port(), token, desk },
            listener,
        })
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.gate.port, self.gate.token)
    }

    /// Until the process ends.
    pub fn serve(self) -> Result<()> {
        let routes = Router::new().fallback(answer).with_state(Arc::new(self.gate));
        let serving = async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            axum::serve(
                axum::serve::ListenerExt::tap_io(listener, |stream| _ = stream.set_nodelay(true)),
                routes,
            )
            .await
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        runtime
            .and_then(|runtime| runtime.block_on(serving))
            .map_err(|cause| Error::new(format_args!("cannot serve: {cause}")))
    }
}

impl Gate {
    /// The host, if it is ours and no other site made the request. A foreign host means that some
    /// site's name was pointed at this machine.
    fn own_host<'a>(&self, headers: &'a HeaderMap) -> Option<&'a str> {
        let host = headers.get(header::HOST)?.to_str().ok()?;
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_own_origin = |origin: &header::HeaderValue| *origin == format!("http://{host}");
        (matches!(name, "127.0.0.1" | "localhost")
            && port == self.port.to_string()
            && headers.get_all(header::ORIGIN).iter().all(is_own_origin))
        .then_some(host)
    }

    /// What follows the token in a path. Hashes are compared in constant time.
    fn file<'a>(&self, path: &'a str) -> Option<&'a str> {
        let (token, file) = path.strip_prefix('/')?.split_once('/')?;
        (blake3::hash(token.as_bytes()) == blake3::hash(self.token.as_bytes())).then_some(file)
    }
}

async fn answer(State(gate): State<Arc<Gate>>, request: Request) -> Response {
    let (mut parts, _) = request.into_parts();
    let Some((host, file)) = gate.own_host(&parts.headers).zip(gate.file(parts.uri.path())) else {
        return (StatusCode::FORBIDDEN, "Open the whole address that `flatlight view` printed.\n")
            .into_response();
    };
    if parts.method != Method::GET {
        return StatusCode::METHOD_NOT_ALLOWED.into_response();
    }
    if file == "socket" {
        let upgrade = WebSocketUpgrade::from_request_parts(&mut parts, &()).await;
        let limited = upgrade.map(|upgrade| {
            upgrade.max_message_size(LONGEST_MESSAGE).max_frame_size(LONGEST_MESSAGE)
        });
        return limited
            .map(|upgrade| upgrade.on_upgrade(|socket| converse(socket, gate)))
            .into_response();
    }
    let Some(&(_, kind, text)) = FILES.iter().find(|(name, ..)| *name == file) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let policy = format!(
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src ws://{host}; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    );
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_SECURITY_POLICY, &policy),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (headers, text).into_response()
}

async fn converse(mut socket: WebSocket, gate: Arc<Gate>) {
    let outbox = Arc::new(Outbox::default());
    let mut is_open = gate.desk.send(Event::Opened(outbox.clone())).is_ok();
    while is_open {
        is_open = tokio::select! {
            message = outbox.next() => socket.send(message).await.is_ok(),
            message = socket.recv() => match message {
                Some(Ok(Message::Text(text))) => match serde_json::from_str(&text) {
                    Ok(letter) => gate.desk.send(Event::Letter(outbox.clone(), letter)).is_ok(),
                    Err(cause) => {
                        outbox.notice(format!("refused: {cause}"));
                        true
                    }
                },
                Some(Ok(Message::Ping(_) | Message::Pong(_))) => true,
                _ => false,
            },
        };
    }
    _ = gate.desk.send(Event::Closed(outbox));
}
