//! What waits to go to one page. Only the latest word on each topic does, so a slow page costs no memory.

use std::sync::{Mutex, PoisonError};

use axum::extract::ws::Message;
use image::RgbImage;
use serde_json::{Value, json};
use tokio::sync::Notify;

#[derive(Default)]
pub(super) struct Outbox {
    waiting: Mutex<Vec<(&'static str, Message)>>,
    bell: Notify,
}

impl Outbox {
    pub fn tell(&self, topic: &'static str, body: Value) {
        self.put(topic, Message::text(json!({"topic": topic, "body": body}).to_string()));
    }

    /// A line for the user.
    pub fn notice(&self, text: impl ToString) {
        self.tell("notice", text.to_string().into());
    }

    /// As the header's length in four bytes, the header, and the pixels' red, green and blue.
    pub fn picture(&self, header: &Value, image: &RgbImage) {
        let header = header.to_string();
        let bytes =
            [&(header.len() as u32).to_le_bytes(), header.as_bytes(), image.as_raw()].concat();
        self.put("picture", Message::binary(bytes));
    }

    pub fn close(&self) {
        self.put("close", Message::Close(None));
    }

    pub async fn next(&self) -> Message {
        loop {
            if let Some(message) = self.take() {
                return message;
            }
            self.bell.notified().await;
        }
    }

    fn take(&self) -> Option<Message> {
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        (!waiting.is_empty()).then(|| waiting.remove(0).1)
    }

    fn put(&self, topic: &'static str, message: Message) {
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        match waiting.iter_mut().find(|(old, _)| *old == topic) {
            Some((_, old)) => *old = message,
            None => waiting.push((topic, message)),
        }
        self.bell.notify_one();
    }
}
